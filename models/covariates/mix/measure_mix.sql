with factors as (
    select measure, list(factor order by factor) as factors from {{ ref('measure_factors') }}
    where is_used
    group by measure
),

mix as (select * from {{ ref('survey_mix') }}),

-- Those who meet a measure's condition are not a fair share of each kind in their cell.
screened as (
    select
        responses.measure,
        coalesce(responses.education, 'unknown') as education,
        coalesce(responses.income, 'unknown') as income,
        (sum(screenings.meets::int * cells.share) + 10)
        / (sum({{ exact('conditions.share * cells.share') }}) + 10) as lean
    from {{ ref('screenings') }} as screenings
    inner join {{ ref('responses') }} as responses using (measure, file, record)
    inner join {{ ref('answer_cells') }} as cells using (age_from, age_to, sex, race)
    inner join {{ ref('condition_shares') }} as conditions using (measure, cell)
    group by all
),

leaned as (
    select
        factors.*,
        mix.cell,
        list(mix.share * coalesce(screened.lean, 1) order by mix.kind) as parts
    from factors
    cross join mix
    left join screened using (measure, education, income)
    group by all
)

select measure, cell, factors, list_transform(parts, lambda part: part / list_sum(parts)) as shares
from leaned
