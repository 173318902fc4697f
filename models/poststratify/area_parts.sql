{{ config(meta={'batch_by': ['state']}) }}

with parts as (
    select state, level, geoid, list(struct_pack(county := stratum[:5], stratum, cells)) as pieces
    from {{ ref('area_tracts') }}
    where {{ in_batch(['state']) }}
    group by all
)

select parts.*, wholes.cells from parts
left join {{ ref('area_cells') }} as wholes using (level, geoid)
