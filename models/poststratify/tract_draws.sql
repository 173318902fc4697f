{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 1000000}) }}

with logits as (select * from {{ ref('state_logits') }}),

tracts as (
    select state, stratum, list(struct_pack(cell, population)) as cells
    from {{ ref('stratum_cells') }}
    where {{ in_batch(['state']) }}
    group by all
),

states as (
    select state, list(struct_pack(level := 'tract', geoid := stratum, stratum, cells)) as tracts
    from tracts
    group by state
),

drawn as (
    select measure, state, unnest(draw_pieces(cells, strata, tracts), max_depth := 2)  -- noqa: AL03
    from logits
    inner join states using (state)
)

select measure, state, stratum, population, {{ summarise('draws') }}, draws::float[] as draws
from drawn
