{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 5000}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (select * from {{ ref('state_tracts') }})

select
    measure,
    state,
    unnest(draw_tracts(cells, strata, tracts, round_draws), max_depth := 2)  -- noqa: AL03
from logits
inner join states using (state)
