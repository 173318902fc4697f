with parts as (
    select state, geoid, right(geoid, 5) as zcta from {{ ref('population_units') }}
    where level = 'zcta_part'
),

members as (
    select * from {{ ref('stg_areas') }}
    where level = 'zcta' and share > 0
)

select
    state,
    geoid,
    'zcta' as target_level,
    zcta as target_geoid,
    1::double as share,
    null::varchar as file
from parts
union all
select parts.state, parts.geoid, target_level, target_geoid, share, file
from parts
inner join members on parts.zcta = members.geoid
