{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with cells as (
    {{ held_cells() }}
),

strata as (
    select measure, state, flatten(list(strata)) as strata from {{ ref('stratum_logits') }}
    where {{ in_batch(['measure', 'state']) }}
    group by all
)

select strata.*, cells.held as cells, measures.is_log, measures.plain_levels, measures.round_draws
from strata
inner join {{ ref('prediction_settings') }} as measures on strata.measure = measures.measure
inner join cells
    on strata.measure = cells.measure and strata.state = coalesce(cells.state, strata.state)
