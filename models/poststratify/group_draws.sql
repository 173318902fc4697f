{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (
    select state, tracts, list_filter(areas, lambda area: area.level != 'tract') as areas
    from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }}
)

select
    measure,
    state,
    unnest(draw_groups(cells, strata, tracts, areas, plain_levels), max_depth := 2)  -- noqa: AL03
from logits
inner join states using (state)
