{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 300}) }}

with cells as (
    {{ held_cells() }}
),

-- A few counties share a row, since each row needs a copy of the cells' logits.
logits as (
    select measure, state, county[:4] as counties, flatten(list(strata)) as strata
    from {{ ref('stratum_logits') }}
    where {{ in_batch(['measure', 'state']) }}
    group by all
),

blocks as (
    select county[:4] as counties, level, flatten(list(pieces)) as pieces
    from {{ ref('county_blocks') }}
    where {{ in_batch(['state']) }}
    group by all
)

select
    logits.measure,
    logits.state,
    blocks.level,
    unnest(  -- noqa: AL03
        summarise_pieces(held, strata, pieces, not list_contains(plain_levels, level)),
        recursive := true
    )
from logits
inner join blocks using (counties)
inner join {{ ref('prediction_settings') }} using (measure)
inner join cells
    on logits.measure = cells.measure and logits.state = coalesce(cells.state, logits.state)
