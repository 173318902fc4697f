{{ config(meta={'batch_by': ['state']}) }}

select state, left(geoid, 11) as stratum, not bool_or(own_age_and_sex) as lacks_ages
from {{ ref('population_areas') }}
where {{ in_batch(['state']) }} and (finest or length(geoid) >= 10)
group by all
