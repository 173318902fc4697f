{#- States' shifts differ by about 0.15, which a mean of this many respondents would match. #}
{%- set others_worth = 200 %}

with recursive areas as (select * from {{ ref('area_gaps') }}),

mix as (
    select cell, share, 'education' as factor, education_rank as rank from {{ ref('survey_mix') }}
    where education != 'unknown'
    union all
    select cell, share, 'income', income_rank from {{ ref('survey_mix') }}
    where income != 'unknown'
),

people as (
    select state, cell, sum(population) as people, 1 as sign from {{ ref('whole_county_cells') }}
    group by state, cell
    union all
    select state, cell, sum(weight), -1 from {{ ref('survey_kinds') }}
    group by state, cell
),

adults as (
    select state, sum(population) / any_value(coverage.share) as adults
    from {{ ref('county_cells') }}
    inner join {{ ref('coverage') }} as coverage
        on state = coverage.geoid and coverage.level = 'state'
    group by state
),

-- A part of a state cannot say what the whole's people are like.
nearly_whole as (
    select state from people
    inner join adults using (state)
    group by state
    having sum(people.people) filter (sign = 1) >= 0.8 * any_value(adults.adults)
),

expected as (
    select
        state,
        factor,
        cuts.cut::int as cut,
        sign,
        {{ weighted_mean('(rank <= cuts.cut)::int', 'people * share') }} as share
    from people
    semi join nearly_whole using (state)
    inner join mix using (cell)
    cross join range(1, 5) as cuts (cut)
    group by all
),

-- What the survey's logit would gain if its respondents had the population's ages, sexes and races,
-- as when the census is older than the survey.
adjustments as (
    select state, factor, cut, sum(sign * {{ bounded_logit('share', 0.0005) }}) as adjustment
    from expected
    group by all
    having count(*) = 2
),

levels as (
    select
        *,
        {{ bounded_logit('share', 0.0005) }} + coalesce(if(centre = 'state', adjustment, 0), 0)
            as target
    from {{ ref('survey_levels') }}
    left join adjustments using (state, factor, cut)
    where centre is not null
),

tiles as materialized (
    select areas.factor, areas.state, areas.cut, areas.logit, areas.tile_adults, levels.target
    from areas
    inner join levels using (factor, state, cut)
    where
        areas.tile_adults > 0
        and (levels.centre = 'state' or list_contains(levels.counties, left(areas.geoid, 5)))
),

-- Each step moves the tiles by what their mean still lacks, which leaves about a fifth of it.
steps as (
    select distinct factor, state, cut, 0::double as shift, 0 as step from tiles
    union all
    select
        factor,
        state,
        cut,
        shift + any_value(target)
        - {{ bounded_logit(weighted_mean(expit('logit + shift'), 'tile_adults'), 1e-6) }},
        step + 1
    from steps
    inner join tiles using (factor, state, cut)
    where step < 6
    group by factor, state, cut, shift, step
),

own as (
    select *, effective_size / (effective_size + {{ others_worth }}) as trust
    from steps
    inner join levels using (factor, state, cut)
    where step = 6
),

usual as (
    select factor, cut, {{ weighted_mean('shift', 'trust') }} as shift from own
    group by all
)

select
    factor,
    state,
    cut,
    own.centre,
    usual.shift + coalesce(own.trust * (own.shift - usual.shift), 0) as shift
from (select distinct factor, state, cut from areas) as wanted
inner join usual using (factor, cut)
left join own using (factor, state, cut)
