-- depends_on: {{ ref('block_problems') }}
{{ config(meta={'batch_by': ['state']}) }}

with claims as ({{ batch_of(ref('unit_areas'), 'state') }}),

cells as not materialized ({{ batch_of(ref('population_cells'), 'state') }}),

sizes as (
    select stratum, count(*) as units from {{ ref('population_units') }}
    where {{ in_batch(['state']) }}
    group by stratum
),

-- Most strata lie wholly in one area, and their units need not be added up again.
whole as (
    select level, geoid, stratum from claims
    inner join sizes using (stratum)
    group by level, geoid, stratum, sizes.units
    having count(*) = sizes.units and bool_and(share = 1)
),

cut as (select * from claims anti join whole using (level, geoid, stratum))

select
    cut.state,
    cut.level,
    cut.geoid,
    cut.county,
    cut.stratum,
    cells.cell,
    sum({{ exact('cells.population * cut.share') }}) as population
from cells
inner join cut using (unit)
group by all
having sum({{ exact('cells.population * cut.share') }}) > 0
union all by name
select * from whole
inner join ({{ batch_of(ref('stratum_cells'), 'state') }}) as strata using (stratum)
