with areas as (select * from {{ ref('areas') }}),

states as (select * from {{ ref('states') }}),

by_state as (
    select level, geoid, state, sum(population order by county) as population
    from {{ ref('area_counties') }}
    where level != 'total'
    group by all
),

homes as (
    select level, geoid, arg_max(state, (population, state)) as state from by_state
    group by all
)

select
    areas.level,
    areas.geoid,
    areas.name,
    homes.state,
    states.postal_code,
    areas.population as adults,
    area_people.people
from areas
left join homes using (level, geoid)
left join {{ ref('area_people') }} as area_people using (level, geoid)
left join states using (state)
