with measures as (
    select * from {{ ref('study_measures') }}
    where usual.lowest is not null
),

-- Among the built-in measure's own ages and sex, whichever the study asks for.
rates as (
    select
        measures.measure,
        measures.usual,
        answers.file,
        answers.year,
        min(answers.case_sql) as case_sql,
        sum(weight * is_case::int order by weight, is_case) / sum(weight order by weight) as rate,
        sum(weight order by weight) ^ 2 / sum(weight * weight order by weight) as size
    from {{ ref('given_answers') }} as answers
    inner join measures using (measure)
    inner join {{ ref('respondents') }} as respondents using (file, record)
    where
        respondents.age_from between measures.usual.age_from and measures.usual.age_to
        and respondents.sex = coalesce(measures.usual.sex, respondents.sex)
    group by all
),

judged as (
    select *, least(greatest(rate, usual.lowest), usual.highest) as bound from rates
    where size >= 30
)

select
    measure,
    'rate far outside any state''s' as flag,
    format(
        'CHECK THE CODES. The weighted rate in {}{} is {:.1f}%, and states'' rates lie well within '
        || '{:g}% to {:g}%. A case is {}, by CDC''s codes.',
        file, coalesce(' for ' || year, ''), 100 * rate, round(100 * usual.lowest, 1),
        round(100 * usual.highest, 1), case_sql
    ) as message
from judged
where abs(rate - bound) > 2 * sqrt(bound * (1 - bound) / size)
