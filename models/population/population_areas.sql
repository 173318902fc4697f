{{ config(meta={'batch_by': ['state'], 'batch_rows': 4000000}) }}

with counts as (
    select * from {{ ref('population_counts') }}
    where {{ geoid_in_batch() }} and level != 'zcta'
),

partial_tables as (
    select distinct county, level, family from {{ ref('population_tables') }}
    where {{ in_batch(['state']) }} and not counts_everyone
),

-- One bit for each starting age finds repeats without grouping every row.
group_totals as (
    select
        unit, family, all_ages, by_age, sex, race,
        count(*) > bit_count(bit_or(1::hugeint << age_from)) as repeated,
        bool_or(age_from < 18 and age_to >= 18) as cuts_18,
        bool_and(age_to - age_from < 5 or age_to <= 24 or age_from >= 80) as fine_ages,
        sum(population) as people,
        sum({{ exact('population * ' ~ share_of_years('age_from', 'age_to', 18, 120)) }}) as adults
    from counts
    group by unit, family, all_ages, by_age, sex, race, race_alone
),

table_totals as (
    select
        unit,
        family,
        all_ages,
        by_age,
        sex is not null as by_sex,
        race is not null as by_race,
        bool_or(repeated) as repeated,
        bool_or(cuts_18) and not all_ages as approximate,
        bool_and(fine_ages) as fine_ages,
        sum(people) as people,
        sum(adults) as adults,
        sum(if(sex = 'male', adults, 0)) as men,
        sum(if(race = 'white', adults, 0)) as white,
        sum(if(race = 'hispanic', adults, 0)) as hispanic
    from group_totals
    group by unit, family, all_ages, by_age, by_sex, by_race
),

coded as (
    select
        *,
        substr(unit::varchar, 2) as geoid,
        left(geoid, 5) as county,
        coalesce(
            {{ nested_levels() }}[list_position([2, 5, 11, 12, 15], length(geoid))], 'zcta_part'
        ) as level
    from table_totals
),

-- The lowest `preference` gives the area's adults.
ranked as (
    select
        coded.*,
        not all_ages and partial_tables.family is null as usable,
        case
            when family = 'P12A-G' then 2
            when by_age and by_sex and by_race and fine_ages then 1
            when not approximate then 3
            else 4
        end * 1000
        + list_position(
            ['PCT12H-O', 'P12H-O', 'P12A-G', 'PCT12', 'P12', 'P11', 'plain', 'estimates'], family
        ) * 10 - by_age::int * 4 - by_sex::int * 2 - by_race::int as preference,
        by_race and not all_ages and family != 'P12A-G' as by_group
    from coded
    left join partial_tables using (county, level, family)
),

areas as (
    select
        unit,
        geoid,
        level,
        coalesce(arg_min(adults, preference) filter (usable), 0) as population,
        arg_min(family, preference) filter (usable) as family,
        ['cells', 'races', 'margins', 'margins'][min(preference) filter (usable) // 1000] as method,
        bool_or(usable and by_age) as by_age,
        bool_or(usable and by_sex) as by_sex,
        bool_or(usable and by_race) as by_race,
        bool_or(repeated) as repeated,
        max(people) > 0 as inhabited,
        max(people) filter (all_ages or usable and contains(ranked.family, '12')) as all_people,
        min(family) filter (family in ('P11', 'P5', 'P9')) as origin_table,
        -- Rounded tables differ a little, and adults cut out of ages 15-19 by more.
        0.5 + population * if(bool_or(approximate), 0.05, 0.001) as slack,
        case
            {%- for name, column, among in [
                ('adults', 'adults', 'usable'),
                ('people of all ages', 'people',
                 "all_ages or usable and contains(ranked.family, '12')"),
                ('men', 'men', 'usable and ranked.by_sex'),
                ('non-Hispanic white adults', 'white', 'by_group and (usable or white > 0)'),
                ('Hispanic adults', 'hispanic', 'by_group and (usable or hispanic > 0)'),
            ] %}
            {%- set low = 'min(' ~ column ~ ') filter (' ~ among ~ ')' %}
            {%- set high = 'max(' ~ column ~ ') filter (' ~ among ~ ')' %}
            when {{ high }} - {{ low }} > slack
                then format('{:,.0f} and {:,.0f} {{ name }}', {{ low }}, {{ high }})
            {%- endfor %}
        end as contradiction
    from ranked
    group by unit, geoid, level
),

larger as (
    select
        inside.unit,
        max(around.unit) as parent,
        bool_or(around.by_age) as by_age,
        bool_or(around.by_sex) as by_sex,
        bool_or(around.by_race) as by_race
    from (select unit, geoid, unnest([2, 5, 11, 12]) as digits from areas) as inside
    inner join areas as around on left(inside.geoid, inside.digits) = around.geoid
    where inside.digits < length(inside.geoid) and around.population > 0
    group by all
)

select
    left(areas.geoid, 2) as state,
    left(areas.geoid, 5) as county,
    areas.* exclude (by_age, by_sex, by_race, slack),
    larger.parent,
    areas.by_age and areas.by_sex as own_age_and_sex,
    case
        when not (areas.by_age or coalesce(larger.by_age, false)) then 'age'
        when not (areas.by_sex or coalesce(larger.by_sex, false)) then 'sex'
        when not (areas.by_race or coalesce(larger.by_race, false)) then 'race'
    end as lacking,
    length(areas.geoid) = max(length(areas.geoid)) over (partition by left(areas.geoid, 5))
    and (areas.level != 'state' or count(*) over (partition by left(areas.geoid, 2)) = 1) as finest
from areas
left join larger using (unit)
