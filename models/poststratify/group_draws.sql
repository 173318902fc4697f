{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as ({{ batch_of(ref('state_areas'), 'state') }})

select
    measure,
    state,
    unnest(draw_groups(cells, strata, tracts, areas, plain_levels), max_depth := 2)  -- noqa: AL03
from logits
inner join states using (state)
