{{ config(meta={'kept': true}) }}

with areas as (select * from {{ ref('areas') }}),

study as (
    select sum(population) as adults from {{ ref('county_cells') }}
)

select areas.level
from areas
cross join study
group by areas.level, study.adults
having
    count(*) != count(distinct areas.geoid)
    or count(*) != count(areas.name)
    -- The shares of a split area may add up to 1.001.
    or sum(areas.population) > 1.002 * study.adults
    or areas.level in ('state', 'total') and abs(sum(areas.population) / study.adults - 1) > 1e-5
