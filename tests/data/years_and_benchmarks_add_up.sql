{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

with yearly as materialized ({{ batch_of(ref('yearly_estimates'), 'measure') }}),

years as ({{ batch_of(ref('survey_years'), 'measure') }}),

pooled as (
    select measure, level, geoid, estimate as pooled from {{ ref('large_rates') }}
    where dimension = 'crude' and {{ in_batch(['measure']) }}
),

states as (
    select measure, geoid as state, year, estimate from yearly
    where level = 'state'
    union all
    select measure, geoid, null, pooled from pooled
    where level = 'state'
)

select 'every area has a sound rate in each year' as failed, measure, geoid
from pooled
inner join years using (measure)
left join yearly using (measure, level, geoid, year)
group by measure, level, geoid, year
having
    count(*) > 1 or not bool_and(
        {{ is_sound_rate() }}
        and {{ is_interval('adjusted_ci_lower', 'adjusted_ci_upper') }}
    )
union all
select 'the states of a year add up to its total', measure, year::varchar
from (
    select
        measure,
        year,
        sum(cases) filter (level = 'state') as parts,
        sum(cases) filter (level = 'total') as whole
    from yearly
    group by all
) as sums
where {{ differs('parts', 'whole', 1e-4) }}
union all
select 'a benchmarked state has its direct rate', direct.measure, direct.state
from ({{ batch_of(ref('benchmark_rates'), 'measure') }}) as direct
left join states
    on
        direct.measure = states.measure and direct.state = states.state
        and direct.year is not distinct from states.year
where not coalesce(abs(states.estimate - direct.estimate) < 1e-4, false)
