with gaps as (select * from {{ ref('area_gaps') }}),

shifts as (select * from {{ ref('level_shifts') }}),

levels as (select * from {{ ref('survey_levels') }}),

strata as (
    select distinct unnest([state, county, stratum]) as geoid from {{ ref('population_units') }}
),

moved as (
    select factor, state, geoid, cut, {{ expit('gaps.logit + shifts.shift') }} as share
    from gaps
    inner join shifts using (factor, state, cut)
    where geoid in (select geoid from strata)
),

-- A state that the tables pass over has its respondents' own shares.
below as (
    select * from moved
    union all by name
    select factor, state, state as geoid, cut, share from levels
    anti join moved using (factor, state)
    where factor in (select factor from shifts)
),

-- The cuts were moved one by one, so they could cross.
ordered as (
    select factor, state, geoid, list_sort(list(share) || [0, 1]::double[]) as cuts
    from below
    group by all
),

bands as (
    select
        ordered.factor,
        ordered.geoid,
        unknown.unknown_share as withheld,
        list_transform(
            list_zip(cuts[2:], cuts, true),
            lambda pair: (1 - withheld) * greatest(pair[1] - pair[2], 0.001)
        ) || [greatest(withheld, 1e-6)] as shares
    from ordered
    left join {{ ref('unknown_shares') }} as unknown using (factor, state)
)

select
    geoid,
    any_value(shares) filter (factor = 'education') as education,
    any_value(shares) filter (factor = 'income') as income
from bands
group by geoid
