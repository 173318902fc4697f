with areas as (select * from {{ ref('areas') }}),

states as (select * from {{ ref('states') }}),

homes as (
    select level, geoid, state from {{ ref('area_counties') }}
    where level != 'total'
    group by level, geoid, state
    qualify row_number() over (
        partition by level, geoid order by sum(population order by county) desc, state desc
    ) = 1
),

crossing as (
    select level, geoid from {{ ref('area_counties') }}
    group by level, geoid
    having min(state) != max(state)
),

-- A name from a file may end with its state already, in full or in two letters.
shortened as (
    select
        areas.level,
        areas.geoid,
        around.name as state_name,
        case
            when ends_with(areas.name, ', ' || around.name)
                then left(areas.name, -2 - len(around.name))
            when ends_with(areas.name, ', ' || states.postal_code) then left(areas.name, -4)
            else areas.name
        end as name
    from areas
    inner join homes using (level, geoid)
    anti join crossing using (level, geoid)
    left join states using (state)
    inner join areas as around on homes.state = around.geoid and around.level = 'state'
    where areas.level != 'state'
),

full_names as (
    select
        own.level,
        own.geoid,
        concat_ws(
            ', ',
            own.name,
            if(contains(own.name, county.name), null, county.name),
            own.state_name
        ) as full_name
    from shortened as own
    left join (select * from shortened where level = 'county') as county
        on if(own.level = 'tract', left(own.geoid, 5), null) = county.geoid
)

select
    areas.level,
    areas.geoid,
    areas.name,
    homes.state,
    states.postal_code,
    areas.population as adults,
    area_people.people,
    coalesce(full_names.full_name, areas.name) as full_name
from areas
left join homes using (level, geoid)
left join {{ ref('area_people') }} as area_people using (level, geoid)
left join states using (state)
left join full_names using (level, geoid)
