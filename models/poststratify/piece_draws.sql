{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (
    select state, list(struct_pack(level, geoid, stratum, cells)) as pieces
    from {{ ref('area_tracts') }}
    where cells is not null and {{ in_batch(['state']) }}
    group by state
)

select measure, state, unnest(draw_pieces(cells, strata, pieces), max_depth := 2)  -- noqa: AL03
from logits
inner join states using (state)
