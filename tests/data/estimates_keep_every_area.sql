{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

-- From the tract up. Below it, `estimates_are_sound_and_add_up` finds a lost area by its people.
with estimates as materialized (
    select measure, level, geoid, population, cases from {{ ref('estimates') }}
    where level not in ('block', 'block_group') and {{ in_batch(['measure']) }}
),

measure_cells as (select * from {{ ref('measure_cells') }}),

measures as ({{ batch_of(ref('prediction_settings'), 'measure') }}),

pieces as (select * from {{ ref('pieces') }}),

areas as (select * from {{ ref('areas') }}),

claimed as (select * from {{ ref('claimed_adults') }}),

universes as (
    select
        measures.measure,
        measures.is_incidence,
        measures.unreached_levels,
        min(measure_cells.share) = 1 and not measures.is_incidence as is_everyone
    from measures
    inner join measure_cells on measures.measure = measure_cells.measure
    group by measures.measure, measures.is_incidence, measures.unreached_levels
),

-- An area may have nobody of a measure's ages or sex.
expected as (
    select universes.measure, areas.level, areas.geoid, false as at_most, areas.population
    from universes
    cross join areas
    where universes.is_everyone
    union all
    select
        universes.measure,
        pieces.level,
        pieces.geoid,
        universes.is_incidence as at_most,  -- old cases are not at risk
        sum(pieces.population * measure_cells.share) as population
    from universes
    inner join measure_cells on universes.measure = measure_cells.measure
    inner join pieces on measure_cells.cell = pieces.cell
    where
        not universes.is_everyone and measure_cells.share > 0
        and not list_contains(universes.unreached_levels, pieces.level)
    group by all
),

levels as (
    select measure, level, sum(population) as population, sum(cases) as cases from estimates
    group by all
),

mapped as (
    select
        levels.measure,
        levels.level,
        universes.is_everyone,
        totals.population - levels.population as people_left,
        totals.cases - levels.cases as cases_left,
        claimed.unclaimed,
        claimed.counted_twice + 1e-4 * totals.cases + 0.001 as slack
    from levels
    inner join claimed on levels.level = claimed.level
    inner join universes on levels.measure = universes.measure
    inner join levels as totals on levels.measure = totals.measure and totals.level = 'total'
)

select 'every area has its people' as failed, measure, level, geoid
from expected
full join estimates using (measure, level, geoid)
where
    {{ differs('estimates.population', 'expected.population', 1e-5) }}
    and not coalesce(expected.at_most and estimates.population < expected.population, false)
union all by name
select 'a mapped level is the total less the unclaimed' as failed, measure, level
from mapped
where
    cases_left not between -slack and people_left + slack
    or (is_everyone and abs(people_left - unclaimed) > slack)
union all by name
select 'there are rows to test' as failed
where not exists (select 1 from estimates)
