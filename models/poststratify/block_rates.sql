{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 300}) }}

with logits as (select * from {{ ref('state_logits') }}),

blocks as ({{ batch_of(ref('state_blocks'), 'state') }})

select
    measure,
    state,
    level,
    unnest(  -- noqa: AL03
        summarise_pieces(cells, strata, pieces, not list_contains(plain_levels, level)),
        recursive := true
    )
from logits
inner join blocks using (state)
