with questions as (select * from {{ ref('questions') }}),

question_states as (select * from {{ ref('question_states') }}),

-- The columns of a study's own measure are checked as the file is read.
built_in as (
    select measure, asked_years from {{ ref('study_measures') }}
    where asked_years is not null
),

unanswered as (
    select *
    from questions
    where measure not in (select measure from question_states where answers > 0)
    -- Of several files, the one that came nearest to having it.
    qualify
        row_number() over (
            partition by measure order by is_asked desc, is_for_year desc, file asc, year asc
        ) = 1
)

select
    file,
    case
        when is_asked
            then format(
                'The measure `{}` has its columns in this survey{}, but no usable answer. In some '
                || 'years each state chooses whether to ask it.',
                measure, coalesce(' of ' || year, '')
            )
        when is_for_year or year is null
            then format(
                'The measure `{}` needs the column {}, which this survey{} lacks.',
                measure, array_to_string(missing_columns, ', '), coalesce(' of ' || year, '')
            )
        else format(
            'BRFSS did not ask the question of the measure `{}` in {}, or asked it another way.',
            measure, year
        )
    end as cause,
    format(
        'Use a year and state that asked it, or remove the measure. It was asked, in some or all '
        || 'states, in {}. For a state''s own question, give `case` and `asked`.',
        asked_years
    ) as fix
from unanswered
inner join built_in using (measure)
