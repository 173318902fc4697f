{{ config(materialized='batched') }}

{#- States' shifts differ by about 0.15, which a mean of this many respondents would match. #}
{%- set others_worth = 200 %}

with recursive areas as (select * from {{ ref('area_gaps') }}),

levels as (
    select
        *,
        {{ bounded_logit('share', 0.0005) }} + coalesce(if(centre = 'state', adjustment, 0), 0)
            as target
    from {{ ref('survey_levels') }}
    left join {{ ref('level_adjustments') }} using (state, factor, cut)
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
