-- depends_on: {{ ref('covariate_problems') }}

with given as (
    select geoid as county, value from {{ chosen_covariates() }}
    where covariate = 'rural_urban'
),

units as (select * from {{ ref('population_units') }}),

wanted as (
    select county from units
    union
    select county from given
),

-- A tie goes to the more urban code.
commonest as (
    select area, mode(value order by value) as value
    from (select unnest([left(county, 2), 'total']) as area, value from given) as areas
    group by area
)

select
    wanted.county,
    coalesce(given.value, state.value, overall.value) as value,
    given.value is null as filled
from wanted
inner join commonest as overall on overall.area = 'total'
left join given using (county)
left join commonest as state on left(wanted.county, 2) = state.area
