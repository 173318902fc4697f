with rates as (select * from {{ ref('standardised_draws') }}),

ratio_draws as (
    select
        men.measure,
        men.race,
        men.education,
        list_transform(list_zip(men.draws, women.draws), lambda p: p[1] / p[2]) as draws
    from rates as men
    inner join rates as women using (measure, race, education)
    where men.sex = 'male' and women.sex = 'female'
),

ratios as (
    select measure, race, education, {{ summarise('draws') }} from ratio_draws
)

select
    rates.measure,
    rates.sex,
    rates.race,
    rates.education,
    {{ summarise('rates.draws') }},
    ratios.estimate as male_to_female,
    ratios.ci_lower as male_to_female_ci_lower,
    ratios.ci_upper as male_to_female_ci_upper
from rates
left join ratios using (measure, race, education)
