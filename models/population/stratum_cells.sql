{{ config(meta={'batch_by': ['state']}) }}

with cells as ({{ batch_of(ref('population_cells'), 'state') }}),

units as ({{ batch_of(ref('population_units'), 'state') }})

select units.state, units.county, units.stratum, cells.cell, sum(cells.population) as population
from cells
inner join units using (unit)
group by all
