-- depends_on: {{ ref('covariate_problems') }}

with given as (
    select geoid as county, value from {{ ref('stg_covariates') }}
    semi join (select * from {{ ref('covariate_sources') }} where chosen) using (covariate, kind)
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
    select area, arg_min(value, (-counties, value)) as value
    from (
        select area, value, count(*) as counties
        from (select unnest([left(county, 2), 'total']) as area, value from given) as areas
        group by all
    ) as tallies
    group by area
)

select
    wanted.county,
    coalesce(given.value, state.value, overall.value) as value,
    given.value is null as filled
from wanted
inner join commonest as overall on overall.area = 'total'
left join given on wanted.county = given.county
left join commonest as state on left(wanted.county, 2) = state.area
