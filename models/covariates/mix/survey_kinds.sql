with respondents as (select * from {{ ref('respondents') }}),

answer_cells as (select * from {{ ref('answer_cells') }}),

kinds as (select * from {{ ref('kinds') }}),

survey_areas as (select * from {{ ref('survey_areas') }}),

-- Each state and year counts by its records, as in the fit.
usable as (
    select
        respondents.*,
        respondents.weight / avg(respondents.weight::decimal(38, 12)) over (
            partition by respondents.state, respondents.year
        ) as rescaled
    from respondents
    semi join answer_cells using (age_from, age_to, sex, race)
    where weight is not null and respondents.state in (select state from survey_areas)
)

select
    usable.state,
    usable.county,
    answer_cells.cell,
    kinds.*,
    sum(answer_cells.share) as respondents,
    sum({{ exact('usable.rescaled * answer_cells.share') }}) as weight,
    sum({{ exact('usable.rescaled * usable.rescaled * answer_cells.share') }}) as squared_weight
from usable
inner join answer_cells using (age_from, age_to, sex, race)
inner join kinds
    on
        coalesce(usable.education, 'unknown') = kinds.education
        and coalesce(usable.income, 'unknown') = kinds.income
group by all
