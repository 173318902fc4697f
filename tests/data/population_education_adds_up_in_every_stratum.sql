{{ config(meta={'kept': true}) }}

with strata as (select distinct stratum from {{ ref('population_units') }}),

sexes as (select distinct sex from {{ ref('stg_education') }})

select strata.stratum, sexes.sex
from strata
cross join sexes
left join {{ ref('stratum_education') }} as given using (stratum, sex)
group by all
having count(given.share) != 4 or min(given.share) < 0 or abs(sum(given.share) - 1) > 1e-9
