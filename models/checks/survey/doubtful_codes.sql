with measures as (select * from {{ ref('study_measures') }}),

definitions as (
    select measure, min(asked_sql) as asked_sql from {{ ref('questions') }}
    where is_asked
    group by measure
),

-- Those whom the measure should cover. Other notices tell of years and states that did not ask.
records as (
    select * from {{ ref('responses') }}
    where exclusion is null or starts_with(exclusion, 'no ')
),

sizes as (
    select measure, count(*) as records, count(*) filter (exclusion is null) as used from records
    group by measure
),

bands as (
    select measure, {{ age_band('cells.age_from') }} as band
    from measures
    inner join {{ ref('cells') }} as cells
        on measures.age_from <= cells.age_from and measures.age_to >= cells.age_to
    where measures.among is null
    except
    select measure, {{ age_band('cells.age_from') }}
    from (select distinct measure, age_from, age_to from records where exclusion is null) as used
    inner join {{ ref('cells') }} as cells
        on used.age_from <= cells.age_to and used.age_to >= cells.age_from
),

years as (
    select measure, year, count(*) as records, mode(exclusion order by exclusion) as reason
    from records
    where year is not null
    group by all
    having count(exclusion) = count(*) and count(*) >= 20
),

reasons as (
    select measure, exclusion, count(*) as lost, regexp_extract(exclusion, '\w+$') as item
    from records
    where exclusion in ('no state', 'no positive weight', 'no age', 'no sex', 'no race')
    group by all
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
        sum(weight order by weight) ^ 2 / sum(weight * weight order by weight) as size,
        least(greatest(rate, measures.usual.lowest), measures.usual.highest) as bound
    from {{ ref('given_answers') }} as answers
    inner join measures using (measure)
    inner join {{ ref('respondents') }} as respondents using (file, record)
    where
        measures.usual.lowest is not null
        and respondents.age_from between measures.usual.age_from and measures.usual.age_to
        and respondents.sex = coalesce(measures.usual.sex, respondents.sex)
    group by measures.measure, measures.usual, answers.file, answers.year
    having size >= 30
)

select
    measure,
    'no respondents of some ages' as flag,
    format(
        'No record used is aged {}, so the rates at those ages are guesses. Check {} and `{}`. If '
        || 'only some ages were asked, set `ages`.',
        string_agg(band, ' or ' order by band), {{ column_for("'age'") }}, asked_sql
    ) as message
from bands
inner join sizes using (measure)
inner join definitions using (measure)
where sizes.used >= 200
group by measure, asked_sql
union all
select
    measure,
    'much of the survey is left out',
    format('All {:,} records of {} are left out, most for {}.', records, year, reason)
from years
union all
select
    measure,
    'much of the survey is left out',
    format(
        '{:,} of {:,} records are left out for {}. Check the codes of {}.',
        lost, records, exclusion, {{ column_for('reasons.item') }}
    )
from reasons
inner join sizes using (measure)
where lost > 0.2 * records and lost >= 20
union all
select
    measure,
    'rate far outside any state''s',
    format(
        'CHECK THE CODES. The weighted rate in {}{} is {:.1f}%, and states'' rates lie well within '
        || '{:g}% to {:g}%. A case is {}, by CDC''s codes.',
        file, coalesce(' for ' || year, ''), 100 * rate, round(100 * rates.usual.lowest, 1),
        round(100 * rates.usual.highest, 1), case_sql
    )
from rates
where abs(rate - bound) > 2 * sqrt(bound * (1 - bound) / size)
