{{ config(meta={'batch_by': ['state']}) }}

select state, county, stratum, geoid as zcta, sum({{ exact('population * share') }}) as population
from {{ ref('unit_areas') }}
where {{ in_batch(['state']) }} and level = 'zcta'
group by all
