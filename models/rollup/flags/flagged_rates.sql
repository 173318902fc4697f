{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with rates as (select * from {{ ref('paired_rates') }}),

area_flags as (select * from {{ ref('area_flags') }}),

area_respondents as (select * from {{ ref('area_respondents') }}),

coarse as (
    select distinct cell_age as subgroup from {{ ref('answer_cells') }}
    where spans_ages
    union
    select cell_race from {{ ref('answer_cells') }}
    where spans_races
),

-- A block or block group takes its tract's flags.
placed as (
    select
        *,
        level in ('block', 'block_group') as is_in_tract,
        if(is_in_tract, 'tract', level) as flag_level,
        if(is_in_tract, geoid[:11], geoid) as flag_geoid
    from rates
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
    case
        when coarse.subgroup is not null or placed.is_in_tract then null
        -- The survey's own areas can be as small as a tract.
        when area_flags.is_surveyed
            then if(respondents >= facts.min_respondents, respondents, null)
        when area_flags.is_countable then coalesce(area_respondents.respondents, 0)
    end as respondents,
    concat_ws(
        '; ',
        {{ row_flags('placed') }},
        case when coarse.subgroup is not null then 'survey does not tell this group apart' end,
        case when area_flags.partly_covered and not placed.is_in_tract then 'partly covered' end,
        nullif(area_flags.flags, '')
    ) as flags,
    placed.adjusted_estimate,
    placed.adjusted_ci_lower,
    placed.adjusted_ci_upper
from placed
left join area_respondents using (measure, level, geoid, subgroup)
left join coarse using (subgroup)
cross join {{ ref('study_facts') }} as facts
left join area_flags
    on
        placed.measure = area_flags.measure
        and placed.flag_level = area_flags.level
        and placed.flag_geoid = area_flags.geoid
