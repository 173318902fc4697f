{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 250}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (
    select state, tracts from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }}
),

drawn as (
    select measure, state, unnest(draw_pieces(cells, strata, tracts), max_depth := 2)  -- noqa: AL03
    from logits
    inner join states using (state)
)

select measure, state, stratum, population, {{ summarise('draws') }}, draws::float[] as draws
from drawn
