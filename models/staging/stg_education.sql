with acs as (
    select * from {{ ref('stg_acs') }}
),

plain as (
    {{ in_population_codes('education') }}
),

-- Line 2 is all men and 19 all women. Each is followed by 16 steps, from no schooling up.
steps as (
    select distinct
        file,
        level,
        geoid,
        if(line < 19, 'male', 'female') as sex,
        (line - 2) % 17 as step,
        estimate as people
    from acs
    where source_table = 'B15002' and line > 2 and line != 19 and people is not null
    qualify count(distinct step) over (partition by file, level, geoid, sex) = 16
),

from_acs as (
    select
        file,
        level,
        geoid,
        sex,
        case
            when step <= 8 then 'less_than_high_school'
            when step = 9 then 'high_school'
            when step <= 12 then 'some_college'
            else 'college'
        end as education,
        sum({{ exact('people') }}) as population,
        count(*) > count(distinct step) as conflicting
    from steps
    group by all
),

-- B15003 has 24 steps after its total, for both sexes together.
of_both as (
    select
        file,
        level,
        geoid,
        case
            when line <= 16 then 'less_than_high_school'
            when line <= 18 then 'high_school'
            when line <= 21 then 'some_college'
            else 'college'
        end as education,
        sum({{ exact('estimate') }}) as population,
        count(*) > count(distinct line) as conflicting
    from (
        select distinct * from acs
        where source_table = 'B15003' and line > 1 and estimate is not null
        qualify count(distinct line) over (partition by file, level, geoid) = 24
    ) as complete
    group by all
),

given as (
    select * from from_acs
    union all by name
    select * from of_both
    union all by name
    select *, false as conflicting from plain
),

-- Counts of both sexes serve, half for each, where an area has none by sex.
together as (
    select
        * exclude (sex, population),
        given.sex is not null as by_sex,
        unnest(if(by_sex, [given.sex], ['female', 'male'])) as sex,
        given.population / if(by_sex, 1, 2) as population
    from (
        select * from given
        qualify sex is not null or count(sex) over (partition by level, geoid) = 0
    ) as given
)

select
    level,
    geoid,
    sex,
    education,
    {{ exact('min(population)') }} as population,
    bool_and(by_sex) as by_sex,
    bool_or(conflicting) or min(population) != max(population) as conflicting,
    if(min(file) = max(file), min(file), min(file) || ', ' || max(file)) as file
from together
group by level, geoid, sex, education
