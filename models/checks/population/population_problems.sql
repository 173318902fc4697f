-- depends_on: {{ ref('zcta_problems') }}
with areas as (select * from {{ ref('population_areas') }}),

tables as (select * from {{ ref('population_tables') }}),

files as (
    select
        county,
        level,
        array_to_string(list_sort(list(distinct file))[:4], ', ')
        || if(count(distinct file) > 4, ', ...', '') as file,
        bool_or(counts_everyone and not all_ages) as counts_adults,
        bool_or(counts_everyone and contains(family, '12')) as counts_children,
        bool_or(source_table = 'P12H') as has_p12h,
        min(family) filter (family in ('P11', 'P5', 'P9')) as county_origin_table
    from tables
    group by county, level
),

area_faults as (
    select
        *,
        case
            when repeated then 1
            when contradiction is not null then 2
            when
                method = 'races' and population > 0
                and if(
                    county_origin_table is null,
                    not has_p12h, origin_table is distinct from county_origin_table
                )
                then 3
            -- Only children may be missing from a table of adults, and nobody from P12.
            when finest and inhabited and method is null and (counts_children or not counts_adults)
                then 4
            when finest and population > 0 and lacking is not null then 5
        end as fault,
        if(
            level = 'zcta_part',
            'ZCTA ' || right(geoid, 5) || ' in county ' || county,
            replace(level, '_', ' ') || ' ' || geoid
        ) as area
    from areas
    inner join files using (county, level)
    where fault is not null
    order by fault, geoid
    limit 1
),

overlapping_ages as (
    select
        *,
        lag(age_from) over youngest_first as earlier_from,
        lag(age_to) over youngest_first as earlier_to
    from (
        select county, level, family, by_sex, by_race, age_from, age_to, min(file) as file
        from tables
        where family = 'plain' and by_age and population > 0
        group by all
    ) as age_ranges
    window
        youngest_first as (
            partition by county, level, by_sex, by_race order by age_from, age_to
        )
    qualify earlier_to >= age_from
),

problems as (
    select
        1 as precedence,
        file,
        format(
            'Ages {}-{} and {}-{} overlap, so people would be counted twice.',
            earlier_from, earlier_to, age_from, age_to
        ) as cause,
        'Remove the subtotals, or keep one table for each area.' as fix
    from overlapping_ages
    union all
    select
        2,
        file,
        case fault
            when 1 then 'The same count is given twice for ' || area || '.'
            when 2 then 'The tables for ' || area || ' disagree: they give ' || contradiction || '.'
            when 3
                then
                    'Tables P12A-G count Hispanic people within each race, and no table says '
                    || 'how many they are in ' || area || '.'
            when 4 then 'No table counts all the adults of ' || area || '.'
            when 5 then 'No table gives ' || lacking || ' for ' || area || ' or an area around it.'
        end,
        case fault
            when 1 then 'Remove the repeated rows, or list only one of the files that hold them.'
            when 2 then 'Use tables of one year and source, with none of a set missing.'
            when 3 then 'Add table P11 or P5 for the same areas, with P12H and P12I if you can.'
            when 4 then 'Add table P11, P12 or P12A-G, or a plain table of adults.'
            when 5 then
                'Add the county population estimates by age, sex and race '
                || '(CC-EST ALLDATA), or a plain table with the column ' || lacking || '.'
        end
    from area_faults
    union all
    select
        3,
        coalesce((select min(file) from tables), 'study.yml'),
        'The population files hold no adults.',
        'List a table that counts people aged 18 and over under `population`.'
    where not exists (select 1 from areas where finest and population > 0)
)

select file, cause, fix from problems
qualify precedence = min(precedence) over ()
