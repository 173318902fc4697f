-- depends_on: {{ ref('income_problems') }}
-- depends_on: {{ ref('education_problems') }}

with levels as (select * from {{ ref('factor_levels') }}),

education as (
    select given.level, given.geoid, levels.rank, given.population
    from {{ ref('stg_education') }} as given
    inner join levels on given.education = levels.level and levels.factor = 'education'
),

-- Households spread evenly over a range. In the open range at the top they thin out as Pareto's.
income as (
    select
        given.*,
        levels.rank as cut,
        case
            when levels.under_dollars <= given.income_from then 0
            when levels.under_dollars >= given.income_under then 1
            when given.income_under is null
                then 1 - (given.income_from / levels.under_dollars) ^ 1.5
            else
                (levels.under_dollars - given.income_from)
                / (given.income_under - given.income_from)
        end as part_below
    from {{ ref('stg_income') }} as given
    cross join levels
    where levels.under_dollars is not null
)

-- Nationally there are 1.15 adults for each person aged 25 or over, and 2 for each household.
select
    'education' as factor,
    level,
    geoid,
    cuts.cut::int as cut,
    sum(if(rank <= cut, population, 0)) / sum(population) as share,
    1.15 * sum(population) as adults
from education
cross join range(1, 4) as cuts (cut)
group by all
having sum(population) > 0
union all
select
    'income' as factor,
    level,
    geoid,
    cut,
    sum({{ exact('part_below * households') }}) / sum(households) as share,
    2 * sum(households) as adults
from income
group by all
having sum(households) > 0
