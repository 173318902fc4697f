with areas as (select * from {{ ref('areas') }}),

overlaps_by_state as (select * from {{ ref('area_overlaps') }}),

-- Tracts are the smallest and states the largest. Between them, fewer areas make a larger level.
sizes as (
    select
        level,
        row_number() over (
            order by level = 'state', level != 'tract', count(*) desc, level != 'county', level
        ) as size
    from areas
    group by level
),

both_ways as (
    select level, geoid, other_level as parent_level, other_geoid as parent_geoid, adults
    from overlaps_by_state
    union all
    select other_level, other_geoid, level, geoid, adults from overlaps_by_state
),

larger as (
    select
        both_ways.* exclude (adults),
        least(sum(both_ways.adults) / any_value(areas.population), 1) as share
    from both_ways
    inner join areas using (level, geoid)
    inner join sizes as own using (level)
    inner join sizes as parent on both_ways.parent_level = parent.level
    semi join areas as known
        on both_ways.parent_level = known.level and both_ways.parent_geoid = known.geoid
    where own.size < parent.size and both_ways.adults > 0
    group by both_ways.level, both_ways.geoid, both_ways.parent_level, both_ways.parent_geoid
),

units as (select * from {{ ref('population_units') }}),

claims as (
    select unit, level as parent_level, geoid as parent_geoid, share from {{ ref('unit_areas') }}
),

blocks as (
    select geoid, unit from units
    where len(geoid) = 15 and 'block' in (select level from {{ ref('small_levels') }})
),

groups as (
    select left(geoid, 12) as geoid, unit, population from units
    where len(geoid) >= 12 and 'block_group' in (select level from {{ ref('small_levels') }})
),

group_adults as (
    select geoid, sum(population) as adults from groups
    group by geoid
)

select * from larger
union all
select
    'block', geoid, unnest(['block_group', 'tract', 'county', 'state']),
    unnest([geoid[:12], geoid[:11], geoid[:5], geoid[:2]]), 1
from blocks
union all
select 'block', geoid, parent_level, parent_geoid, share from blocks
inner join claims using (unit)
union all
select
    'block_group', geoid, unnest(['tract', 'county', 'state']),
    unnest([geoid[:11], geoid[:5], geoid[:2]]), 1
from group_adults
union all
select
    'block_group', geoid, parent_level, parent_geoid,
    least(sum({{ exact('population * share') }}) / adults, 1)
from groups
inner join claims using (unit)
inner join group_adults using (geoid)
group by geoid, parent_level, parent_geoid, adults
