{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with areas as (
    {{ batch_of(ref('area_parts'), 'state') }}
    union all
    select state, 'tract', stratum as geoid, [struct_pack(county, stratum, cells := null)], null
    from {{ ref('tract_cells') }}
    where len(stratum) = 11 and {{ in_batch(['state']) }}
),

states as (
    select state, list(struct_pack(level, geoid, pieces, cells)) as areas from areas
    group by state
)

select * from {{ ref('state_tracts') }}
inner join states using (state)
