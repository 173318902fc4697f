with measures as (select * from {{ ref('study_measures') }}),

questions as (select * from {{ ref('questions') }}),

question_states as (select * from {{ ref('question_states') }}),

states as (select * from {{ ref('states') }}),

versions as (
    select measure, unnest(questions, recursive := true) from measures
),

silent_states as (
    select
        question_states.measure,
        question_states.year,
        list_sort(list(coalesce(states.postal_code, question_states.state))) as names,
        sum(question_states.records)::bigint as records
    from question_states
    left join states using (state)
    where question_states.answers = 0 and question_states.state is not null
    group by all
),

versions_used as (
    select
        questions.measure,
        min(questions.first_year) as earliest,
        max(questions.first_year) as latest
    from questions
    inner join question_states using (measure)
    where is_asked and answers > 0 and questions.year is not distinct from question_states.year
    group by all
)

select
    questions.measure,
    case
        when questions.is_for_year or questions.year is null
            then format(
                '{} lacks {}, so its records{} are left out.',
                questions.file, array_to_string(questions.missing_columns, ', '),
                coalesce(' of ' || questions.year, '')
            )
        else format(
            'BRFSS did not ask this in {}, or asked it another way, so that year''s records are '
            || 'left out. It did in {}.',
            questions.year, measures.asked_years
        )
    end as message
from questions
inner join measures using (measure)
where not questions.is_asked
union distinct
select
    measure,
    format(
        'Not asked{} in {}, so {:,} records are left out.',
        coalesce(' in ' || year, ''), array_to_string(names, ', '), records
    )
from silent_states
union distinct
select
    measure,
    format(
        'In {}, the records of {} have the column names of {}, and are read by that year''s codes.',
        file, year, if(year < first_year, first_year, last_year)
    )
from questions
where is_asked and year not between first_year and last_year
union distinct
select
    versions.measure,
    format(
        'The pooled years do not all measure the same thing: in {}, {}.',
        versions.first_year, versions.change
    )
from versions
inner join versions_used using (measure)
where
    versions.change is not null
    and versions.first_year between versions_used.earliest + 1 and versions_used.latest
union distinct
select measure, message from {{ ref('universe_notices') }}
