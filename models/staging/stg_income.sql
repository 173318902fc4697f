with acs as (select * from {{ ref('stg_acs') }}),

plain as (
    {{ in_population_codes('income') }}
),

-- Line 1 is all households. The 16 that follow start at these thousands of dollars.
bands as (select [0, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200] as starts),

together as (
    select
        file,
        level,
        geoid,
        1000 * starts[line - 1] as income_from,
        1000 * starts[line] as income_under,
        estimate as households
    from acs
    cross join bands
    where source_table = 'B19001' and line > 1 and estimate is not null
    qualify count(distinct line) over (partition by file, level, geoid) = 16
    union all by name
    select * from plain
)

select
    level,
    geoid,
    income_from::double as income_from,
    income_under::double as income_under,
    {{ exact('min(households)') }} as households,
    min(households) != max(households) as conflicting,
    {{ first_and_last_file() }} as file
from together
group by all
