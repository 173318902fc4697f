with questions as (select * from {{ ref('questions') }}),

records as (
    select file, year, state, count(*) as records from {{ ref('respondents') }}
    group by all
),

answers as (
    select measure, file, year, state, count(*) as answers from {{ ref('given_answers') }}
    group by all
)

select
    questions.measure,
    records.year,
    records.state,
    sum(records.records)::bigint as records,
    coalesce(sum(answers.answers), 0)::bigint as answers
from questions
inner join records
    on questions.file = records.file and questions.year is not distinct from records.year
left join answers
    on
        questions.measure = answers.measure
        and records.file = answers.file
        and records.year is not distinct from answers.year
        and records.state is not distinct from answers.state
where questions.is_asked
group by all
