-- depends_on: {{ ref('population_problems') }}
{{ config(meta={'batch_by': ['state']}) }}

with areas as ({{ batch_of(ref('population_areas'), 'state') }}),

carried as (
    select unit, sum(population) as population from {{ ref('population_cells') }}
    where {{ in_batch(['state']) }} and state in (select state from {{ ref('growth') }})
    group by unit
)

select
    state,
    county,
    left(geoid, 11) as stratum,
    unit,
    level,
    geoid,
    coalesce(carried.population, areas.population) as population,
    areas.population as counted
from areas
left join carried using (unit)
where finest and areas.population > 0
