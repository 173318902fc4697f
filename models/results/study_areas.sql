with areas as (select * from {{ ref('areas') }}),

states as (select * from {{ ref('states') }}),

homes as (
    select level, geoid, state from {{ ref('area_counties') }}
    where level != 'total'
    group by level, geoid, state
    qualify row_number() over (
        partition by level, geoid order by sum(population order by county) desc, state desc
    ) = 1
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
