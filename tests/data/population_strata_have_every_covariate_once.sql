{{ config(meta={'kept': true}) }}

with strata as (select distinct stratum from {{ ref('population_units') }}),

covariates as (
    select distinct covariate from {{ ref('stg_covariates') }}
    where covariate != 'rural_urban'
)

select strata.stratum, covariates.covariate
from strata
cross join covariates
left join {{ ref('stratum_covariates') }} as given using (stratum, covariate)
group by all
having count(*) != 1 or count(given.value) != 1
