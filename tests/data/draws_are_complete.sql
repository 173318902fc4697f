{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

with measures as ({{ batch_of(ref('study_measures'), 'measure') }}),

effects as ({{ batch_of(ref('effects'), 'measure') }}),

area_draws as ({{ batch_of(ref('area_draws'), 'measure') }}),

county_logits as ({{ batch_of(ref('county_logits'), 'measure') }}),

counties as (select distinct state, county from {{ ref('county_cells') }}),

-- A state that is not divided stands as its own county, and has only the state's effect.
places as (
    select 'state' as term, state as geoid from counties
    union distinct
    select 'county' as term, county as geoid from counties
    where county != state
)

select 'every state and county has its effect' as failed, measures.measure, places.geoid as item
from measures
cross join places
anti join effects using (measure, term, geoid)
union all
select 'every county has its logits' as failed, measures.measure, counties.county as item
from measures
cross join counties
anti join county_logits using (measure, county)
union all
select 'parameters are unique and finite' as failed, measures.measure, effects.parameter as item
from measures
left join effects on measures.measure = effects.measure
group by measures.measure, effects.fit, effects.parameter
having
    count(*) > 1 or not bool_and(coalesce(
        list_count(effects.draws) = measures.draws and isfinite(list_sum(effects.draws)), false
    ))
union all
select 'area draws are unique and are rates' as failed, measures.measure, area_draws.geoid as item
from measures
left join area_draws on measures.measure = area_draws.measure
group by measures.measure, area_draws.level, area_draws.geoid
having
    count(*) > 1 or not bool_and(coalesce(
        list_count(area_draws.draws) = measures.draws
        and {{ is_interval('list_min(area_draws.draws)', 'list_max(area_draws.draws)') }},
        false
    ))
union all
select 'there are rows to test' as failed, null as measure, null as item
where not exists (select 1 from measures cross join counties)
