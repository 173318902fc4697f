with respondents as (select * from {{ ref('respondents') }}),

questions as (select * from {{ ref('questions') }}),

answers as (select * from {{ ref('given_answers') }}),

cases as (
    select
        answers.measure,
        respondents.*,
        floor(answers.onset) as onset,
        count(answers.onset) over (
            partition by answers.measure, respondents.year, respondents.state
        ) > 0 as state_asked
    from answers
    inner join respondents using (file, record)
    inner join questions using (measure, file, case_sql)
    where
        respondents.year is not distinct from questions.year
        and questions.onset_sql is not null and answers.is_case
)

select
    measure,
    file,
    record,
    case
        when not state_asked then 'age at onset not asked in that state and year'
        when onset is null or onset < 0 then 'no age at onset'
        -- Keeping those of them who are surely old cases would make new ones look too rare.
        when age_from = 80 and age_to = 120 then 'present age given only as 80 or over'
        when age_from is null or age_from != age_to then 'no exact present age'
        when onset > age_from then 'onset after the present age'
    end as onset_exclusion,
    -- Someone a year older than at onset began, as likely as not, within the past year.
    if(onset_exclusion is null, greatest(1 - (age_from - onset) / 2, 0), null) as newness
from cases
