with acs as (select * from {{ ref('stg_acs') }}),

plain as (
    {{ in_population_codes('education') }}
),

-- Steps run from no schooling up. B15002 has 16 after all men (line 2), and 16 after all women
-- (line 19). B15003 has 24 after its total, for both sexes together.
steps as (
    select distinct
        file,
        level,
        geoid,
        case when source_table = 'B15002' then if(line < 19, 'male', 'female') end as sex,
        if(sex is null, line - 1, (line - 2) % 17) as step,
        estimate as people
    from acs
    where source_table in ('B15002', 'B15003') and step > 0 and people is not null
    qualify
        count(distinct step) over (partition by file, level, geoid, sex) = if(sex is null, 24, 16)
),

given as (
    select
        file,
        level,
        geoid,
        sex,
        case
            when step <= if(sex is null, 15, 8) then 'less_than_high_school'
            when step <= if(sex is null, 17, 9) then 'high_school'
            when step <= if(sex is null, 20, 12) then 'some_college'
            else 'college'
        end as education,
        sum({{ exact('people') }}) as population,
        count(*) > count(distinct step) as conflicting
    from steps
    group by all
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
    {{ first_and_last_file() }} as file
from together
group by all
