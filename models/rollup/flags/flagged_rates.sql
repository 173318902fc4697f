{{ config(materialized='view') }}

with rates as (select * from {{ ref('rates') }}),

area_flags as (select * from {{ ref('area_flags') }}),

area_respondents as (select * from {{ ref('area_respondents') }}),

-- A block or block group takes its tract's flags.
placed as (
    select
        * exclude (draws),
        level in ('block', 'block_group') as is_in_tract,
        if(is_in_tract, 'tract', level) as flag_level,
        if(is_in_tract, geoid[:11], geoid) as flag_geoid
    from rates
    where dimension != 'adjusted'
)

select
    placed.measure,
    placed.level,
    placed.geoid,
    case placed.level
        when 'block' then 'Block ' || placed.geoid[12:] || ', ' || area_flags.name
        when 'block_group' then 'Block group ' || placed.geoid[12:] || ', ' || area_flags.name
        else area_flags.name
    end as name,
    placed.dimension,
    placed.subgroup,
    placed.population,
    placed.population * placed.estimate as cases,
    placed.estimate,
    placed.se,
    placed.ci_lower,
    placed.ci_upper,
    if(area_flags.is_countable, coalesce(area_respondents.respondents, 0), null) as respondents,
    concat_ws(
        '; ',
        -- Raked cells add up to a whole count only to within rounding.
        case when placed.population < 49.999 then 'fewer than 50 adults' end,
        case when placed.se > 0.3 * placed.estimate then 'wide interval' end,
        case when area_flags.partly_covered and not placed.is_in_tract then 'partly covered' end,
        nullif(area_flags.flags, '')
    ) as flags
from placed
left join area_respondents using (measure, level, geoid, subgroup)
left join area_flags
    on
        placed.measure = area_flags.measure
        and placed.flag_level = area_flags.level
        and placed.flag_geoid = area_flags.geoid
