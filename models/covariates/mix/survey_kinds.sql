with respondents as (select * from {{ ref('respondents') }}),

cells as (select * from {{ ref('cells') }}),

kinds as (select * from {{ ref('kinds') }}),

survey_areas as (select * from {{ ref('survey_areas') }}),

-- Each state and year counts by its records, as in the fit.
usable as (
    select
        respondents.*,
        cells.cell,
        respondents.weight / avg(respondents.weight::decimal(38, 12)) over (
            partition by respondents.state, respondents.year
        ) as rescaled
    from respondents
    inner join cells using (sex, race)
    where
        respondents.age_from between cells.age_from and cells.age_to and weight is not null
        and respondents.state in (select state from survey_areas)
)

select
    usable.state,
    usable.county,
    usable.cell,
    kinds.*,
    count(*) as respondents,
    sum({{ exact('usable.rescaled') }}) as weight,
    sum({{ exact('usable.rescaled * usable.rescaled') }}) as squared_weight
from usable
inner join kinds
    on
        coalesce(usable.education, 'unknown') = kinds.education
        and coalesce(usable.income, 'unknown') = kinds.income
group by all
