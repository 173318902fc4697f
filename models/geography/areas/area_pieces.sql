-- depends_on: {{ ref('block_problems') }}
{{ config(meta={'batch_by': ['state']}) }}

with claims as ({{ batch_of(ref('unit_areas'), 'state') }}),

cells as ({{ batch_of(ref('population_cells'), 'state') }})

select
    claims.state,
    claims.level,
    claims.geoid,
    claims.county,
    claims.stratum,
    cells.cell,
    sum({{ exact('cells.population * claims.share') }}) as population
from cells
inner join claims using (unit)
group by all
having sum({{ exact('cells.population * claims.share') }}) > 0
