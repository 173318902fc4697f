{{ config(meta={'batch_by': ['state']}) }}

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

wholes as (select * from {{ ref('area_cells') }}),

gathered as (
    {{ gather_areas() }}
)

select * from gathered
