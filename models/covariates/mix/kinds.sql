with levels as (select * from {{ ref('factor_levels') }})

select
    (education.rank - 1) * 6 + income.rank as kind,
    education.level as education,
    income.level as income,
    education.rank as education_rank,
    income.rank as income_rank
from levels as education
cross join levels as income
where education.factor = 'education' and income.factor = 'income'
