-- Two rows for each estimate, crude and age-adjusted, in PLACES' units and with its suppression.
with named as (
    select
        measures.measure,
        ids.id as measure_id,
        ids.category as category_id,
        measures.category,
        measures.survey_years,
        measures.label || ', among ' || lower(measures.universe[1]) || measures.universe[2:]
            as description,
        coalesce(measures.short_name, measures.label) as short_name,
        if(measures.unit = 'proportion', 100, 1000) as per,
        if(per = 100, '%', 'per 1,000 a year') as unit,
        if(per = 100, 'prevalence', 'incidence') as kind,
        if(per = 100, 'Prv', 'Inc') as id_end,
        if(build_info.is_demo, 'Invented', 'BRFSS') as source
    from measures
    inner join ids on measures.measure = ids.measure
    cross join build_info
),

placed as (
    select
        chosen.*,
        round(areas.adults)::bigint as adults,
        round(areas.people)::bigint as people,
        if(chosen.level in ('block', 'block_group'), left(chosen.geoid, 2), areas.state) as state,
        contains(chosen.flags, 'fewer than 50 adults') as is_suppressed
    from chosen
    left join areas on chosen.level = areas.level and chosen.geoid = areas.geoid
)

select
    named.*,
    placed.level,
    placed.geoid,
    placed.adults,
    placed.people,
    placed.flags,
    placed.is_suppressed,
    states.postal_code,
    states.name as state_name,
    boundaries.longitude,
    boundaries.latitude,
    kinds.is_adjusted,
    case placed.level
        when 'county' then regexp_replace(placed.name, '( County)?, [^,]*$| County$', '')
        when 'place'
            then regexp_replace(placed.name, '( city| town| village| borough| CDP)?(, ..)?$', '')
        else placed.name
    end as location,
    if(placed.is_suppressed, null, named.per) as factor,
    (factor * if(kinds.is_adjusted, placed.adjusted_estimate, placed.estimate))::decimal(6, 1)
        as rate,
    (factor * if(kinds.is_adjusted, placed.adjusted_ci_lower, placed.ci_lower))::decimal(6, 1)
        as low,
    (factor * if(kinds.is_adjusted, placed.adjusted_ci_upper, placed.ci_upper))::decimal(6, 1)
        as high
from placed
inner join named on placed.measure = named.measure
cross join (values (false), (true)) as kinds (is_adjusted)
left join study_areas as states on states.level = 'state' and placed.state = states.geoid
left join boundaries on placed.level = boundaries.level and placed.geoid = boundaries.geoid
