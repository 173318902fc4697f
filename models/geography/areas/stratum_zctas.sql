{{ config(materialized='batched', meta={'batch_by': ['state']}) }}

with claims as (
    select * from {{ ref('unit_areas') }}
    where {{ in_batch(['state']) }} and level = 'zcta'
)

select state, county, stratum, geoid as zcta, sum({{ exact('population * share') }}) as population
from claims
group by all
