{{ config(meta={'batch_by': ['measure']}) }}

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
),

-- Matched without their draws, which the join would copy for every pair that it tries.
terms as materialized (
    select measure, scopes.state, cells.cell, of_cells.fit, of_cells.parameter
    from of_cells
    inner join scopes using (measure)
    inner join cells
        on
            cells.age = coalesce(of_cells.age, cells.age)
            and cells.sex = coalesce(of_cells.sex, cells.sex)
            and cells.race = coalesce(of_cells.race, cells.race)
    where of_cells.geoid is null or scopes.state = of_cells.geoid
)

select measure_cells.*, terms.state, {{ sum_draws('draws', 'parameter') }} as logits  -- noqa: PRS
from measure_cells
inner join terms using (measure, cell)
inner join effects using (measure, fit, parameter)
group by all
