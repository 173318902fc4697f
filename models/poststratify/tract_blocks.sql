{{ config(meta={'batch_by': ['state']}) }}

with levels as (select * from {{ ref('small_levels') }}),

wanted as (select bool_or(level = 'block') as has_blocks from levels),

-- A unit's number is 1 followed by its code, so a block's has 16 digits and a block group's 13.
tracts as (
    select
        unit // if(unit >= 1e15::bigint, 10000, 10) as tract,
        list(struct_pack(unit, cell, population)) as entries
    from {{ ref('population_cells') }}
    where {{ in_batch(['state']) }} and unit >= 1e12::bigint and exists (select 1 from levels)
    group by all
)

select
    (tract::varchar)[2:3] as state,
    (tract::varchar)[2:] as stratum,
    unnest(gather_blocks(entries, has_blocks))  -- noqa: AL03
from tracts
cross join wanted
