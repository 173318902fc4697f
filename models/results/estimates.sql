with flagged_rates as (select * from {{ ref('flagged_rates') }}),

standings as (
    select * from {{ ref('standings') }}
    where year is null
)

select
    crude.* exclude (dimension, subgroup, respondents, flags),
    crude.respondents,
    crude.flags,
    standings.* exclude (measure, year, state, level, geoid)
from flagged_rates as crude
left join standings using (measure, level, geoid)
where crude.dimension = 'crude'
