{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (
    select state, list(struct_pack(level, geoid, pieces, cells)) as areas
    from {{ ref('area_parts') }}
    where {{ in_batch(['state']) }}
    group by state
)

select
    measure,
    state,
    unnest(draw_groups(cells, strata, tracts, areas, plain_levels), max_depth := 2)  -- noqa: AL03
from logits
inner join {{ ref('state_tracts') }} using (state)
inner join states using (state)
