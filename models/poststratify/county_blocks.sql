{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with cells as (select * from {{ ref('population_cells') }}),

levels as (select * from {{ ref('small_levels') }}),

-- A unit's number is 1 followed by its code, so a block's has 16 digits and a block group's 13.
blocks as (
    select 'block' as level, unit, list(struct_pack(cell, population)) as cells
    from cells
    where unit >= 1e15::bigint and 'block' in (select level from levels)
    group by unit
),

block_group_cells as (
    select if(unit >= 1e15::bigint, unit // 1000, unit) as unit, cell, sum(population) as population
    from cells
    where unit >= 1e12::bigint and 'block_group' in (select level from levels)
    group by all
),

block_groups as (
    select 'block_group' as level, unit, list(struct_pack(cell, population)) as cells
    from block_group_cells
    group by unit
),

pieces as (
    select level, (unit::varchar)[2:] as geoid, cells from blocks
    union all
    select level, (unit::varchar)[2:] as geoid, cells from block_groups
)

select
    geoid[:2] as state,
    geoid[:5] as county,
    level,
    list(struct_pack(geoid, stratum := geoid[:11], cells)) as pieces
from pieces
group by all
