{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

-- One scan of `estimates`. Each row is checked, then filed under its own area and its parent.
with estimates as ({{ batch_of(ref('estimates'), 'measure') }}),

units as (select * from {{ ref('population_units') }}),

measures as ({{ batch_of(ref('prediction_settings'), 'measure') }}),

small_levels as (select * from {{ ref('small_levels') }}),

by_zcta as (
    select distinct county from units
    where level = 'zcta_part'
),

-- Blocks are taken a block group at a time, and are told apart by their last three digits.
checked as materialized (
    select
        measure,
        level,
        if(level = 'block', left(geoid, 12), geoid) as code,
        bool_and(
            {{ is_sound_rate() }}
            and {{ is_interval('adjusted_ci_lower', 'adjusted_ci_upper') }}
            and coalesce(adjusted_estimate between 0 and 1, false)
        ) as is_sound,
        count(*) = bit_count(bitstring_agg(if(level = 'block', right(geoid, 3)::int, 0), 0, 999))
            as is_unique,
        sum(population) as population,
        sum(cases) as cases
    from estimates
    group by all
),

filed as (
    select *, false as is_part from checked
    where level != 'block'
    union all
    select
        checked.* replace (
            parents.parent as level, if(digits = 0, 'total', left(code, digits)) as code
        ),
        true as is_part
    from checked
    inner join (
        values
        ('block', 'block_group', 12), ('block_group', 'tract', 11), ('tract', 'county', 5),
        ('county', 'state', 2), ('state', 'total', 0)
    ) as parents (level, parent, digits) on checked.level = parents.level
),

families as materialized (
    select
        measure,
        level,
        code as geoid,
        bool_and(is_sound) as is_sound,
        bool_and(is_unique) as is_unique,
        count(*) filter (not is_part) as copies,
        sum(population) filter (not is_part) as population,
        sum(cases) filter (not is_part) as cases,
        sum(population) filter (is_part) as population_of_parts,
        sum(cases) filter (is_part) as cases_of_parts
    from filed
    group by all
),

judged as (
    select
        families.measure,
        families.level,
        families.geoid,
        case
            when not families.is_sound then 'rates are sound'
            when not families.is_unique then 'keys are unique'
            when families.copies = 0 then 'every area has its parent'
            -- The population files go no finer here, or the level is outside the nesting.
            when units.geoid is not null then null
            when families.level = 'county' and by_zcta.county is not null then null
            when families.level = 'county' and measures.is_incidence then null
            when
                families.level in ('block_group', 'tract')
                and if(families.level = 'tract', 'block_group', 'block')
                not in (select small_levels.level from small_levels)
                then null
            when families.level not in ('block_group', 'tract', 'county', 'state', 'total')
                then null
            when {{ differs('families.population_of_parts', 'families.population') }}
                then 'populations add up'
            -- Rates are computed in single precision.
            when {{ differs('families.cases_of_parts', 'families.cases', 1e-4) }}
                then 'cases add up'
        end as failed
    from families
    left join measures on families.measure = measures.measure
    left join by_zcta on families.geoid = by_zcta.county
    left join units
        on families.level = units.level and families.geoid = units.geoid and units.level != 'block'
)

select * from judged
where failed is not null
union all by name
select
    measures.measure,
    'every measure has a total' as failed
from measures
anti join families on measures.measure = families.measure and families.level = 'total'
