{{ config(meta={'batch_by': ['state']}) }}

with tracts as (
    select state, county, stratum, sum(population) as adults from {{ ref('stratum_cells') }}
    where {{ in_batch(['state']) }}
    group by all
),

mapped as (
    select
        level, geoid, stratum, sum(population) as adults,
        list(struct_pack(cell, population) order by cell) as cells
    from {{ ref('area_pieces') }}
    where {{ in_batch(['state']) }}
    group by all
)

select state, level, geoid, stratum, if(mapped.adults = tracts.adults, null, cells) as cells
from mapped
inner join tracts using (stratum)
union all
select state, 'county', county, stratum, null from tracts
where len(county) = 5
union all
select state, 'state', state as geoid, stratum, null from tracts
union all
select state, 'total', 'total', stratum, null from tracts
