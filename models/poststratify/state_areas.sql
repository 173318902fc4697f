{{ config(materialized='batched', meta={'batch_by': ['state']}) }}

with tracts as (
    select state, county, stratum, list(struct_pack(cell, population)) as cells
    from {{ ref('stratum_cells') }}
    where {{ in_batch(['state']) }}
    group by all
),

pieces as (
    select level, geoid, stratum, cells from {{ ref('area_tracts') }}
    where {{ in_batch(['state']) }}
    union all
    select 'tract', stratum as geoid, stratum, null from tracts
    where len(stratum) = 11
),

parts as (
    select state, level, geoid, list(struct_pack(county, stratum, pieces.cells)) as pieces
    from pieces
    inner join tracts using (stratum)
    group by all
),

areas as (
    select state, list(struct_pack(level, geoid, pieces, cells)) as areas
    from parts
    left join {{ ref('area_cells') }} using (level, geoid)
    group by state
),

states as (
    select state, list(struct_pack(level := 'tract', geoid := stratum, stratum, cells)) as tracts
    from tracts
    group by state
)

select * from states
inner join areas using (state)
