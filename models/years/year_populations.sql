with years as (select distinct year from {{ ref('survey_years') }}),

held as (select distinct year from {{ ref('yearly_changes') }})

select years.year, arg_min(held.year, (abs(held.year - years.year), held.year)) as population_year
from years
left join held on true
group by years.year
