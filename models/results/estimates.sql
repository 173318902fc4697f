with flagged_rates as (select * from {{ ref('flagged_rates') }}),

rates as (select * from {{ ref('rates') }}),

adjusted as (
    select measure, level, geoid, estimate, ci_lower, ci_upper from rates
    where dimension = 'adjusted'
),

standings as (
    select * from {{ ref('standings') }}
    where year is null
)

select
    crude.* exclude (dimension, subgroup, respondents, flags),
    adjusted.estimate as adjusted_estimate,
    adjusted.ci_lower as adjusted_ci_lower,
    adjusted.ci_upper as adjusted_ci_upper,
    crude.respondents,
    crude.flags,
    standings.* exclude (measure, year, state, level, geoid)
from flagged_rates as crude
left join adjusted using (measure, level, geoid)
left join standings using (measure, level, geoid)
where crude.dimension = 'crude'
