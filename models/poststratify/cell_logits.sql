{{ config(materialized='batched', meta={'batch_by': ['measure']}) }}

with effects as ({{ batch_of(ref('effects'), 'measure') }}),

measure_cells as ({{ batch_of(ref('measure_cells'), 'measure') }}),

cells as (select * from {{ ref('cells') }}),

of_cells as (
    select * from effects
    where
        term in ('intercept', 'age', 'sex', 'race', 'age_by_sex', 'age_by_race')
        or (term = 'state' and race is not null)
),

-- Where state effects differ by group, each state has cells of its own.
scopes as (
    select distinct measure, geoid as state from of_cells
    qualify geoid is not null or count(geoid) over (partition by measure) = 0
)

select
    measure_cells.*,
    scopes.state,
    {{ sum_draws('of_cells.draws', 'of_cells.parameter') }} as logits  -- noqa: PRS
from measure_cells
inner join cells on measure_cells.cell = cells.cell
inner join scopes on measure_cells.measure = scopes.measure
inner join of_cells
    on
        measure_cells.measure = of_cells.measure
        and (of_cells.geoid is null or scopes.state = of_cells.geoid)
        and cells.age = coalesce(of_cells.age, cells.age)
        and cells.sex = coalesce(of_cells.sex, cells.sex)
        and cells.race = coalesce(of_cells.race, cells.race)
group by all
