{{ config(materialized='batched', meta={'batch_by': ['measure']}) }}

{%- set people = ['age', 'sex', 'race', 'education', 'income'] %}

with pieces as ({{ batch_of(ref('piece_contributions'), 'measure') }}),

rates as (
    select measure, level, geoid, estimate from {{ ref('rates') }}
    where dimension = 'crude' and level not in ('block', 'block_group')
        and {{ in_batch(['measure']) }}
),

-- Where a model has no effects below the state, the survey's evidence is the state's alone.
local as (
    select distinct measure from {{ ref('effects') }}
    where term in (select level from {{ ref('area_links') }})
    union
    select measure from {{ ref('fitted') }}
    inner join {{ ref('prediction_settings') }} using (measure)
    where has_counties and not is_log
),

states as (
    select
        measure,
        state,
        sum(population * surveyed order by stratum) / sum(population order by stratum) as pooled
    from pieces
    anti join local using (measure)
    where level is null
    group by measure, state
),

evidenced as (
    select pieces.* replace (coalesce(states.pooled, pieces.surveyed) as surveyed)
    from pieces
    left join states using (measure, state)
),

whole_strata as (
    select level, geoid, stratum from {{ ref('area_tracts') }}
    where cells is null
    union all
    select distinct 'tract', stratum as geoid, stratum from pieces
),

parts as (
    select * from evidenced
    where level is not null
    union all by name
    select * from (select * exclude (level, geoid) from evidenced where level is null) as strata
    inner join whole_strata using (stratum)
),

means as (
    select
        measure,
        level,
        geoid,
        {%- for part in people + ['place', 'surveyed'] %}
            sum(population * {{ part }} order by stratum) / sum(population order by stratum)
                as {{ part }}{{ ',' if not loop.last }}
        {%- endfor %}
    from parts
    group by measure, level, geoid
)

select
    means.* exclude (surveyed),
    means.surveyed - whole.surveyed as from_survey,
    rates.estimate - study.estimate - means.place
    {%- for part in people %} - means.{{ part }}{% endfor %} as remainder
from means
inner join rates using (measure, level, geoid)
inner join rates as study on means.measure = study.measure and study.level = 'total'
inner join means as whole on means.measure = whole.measure and whole.level = 'total'
