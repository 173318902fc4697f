{{ config(materialized='view', meta={'digest_of_parents': true}) }}

with cells as (
    {{ held_cells() }}
),

counties as (
    {{ batch_of(ref('spread_logits'), 'measure', 'state') }}
    union all
    {{ batch_of(ref('education_logits'), 'measure', 'state') }}
),

strata as (
    select measure, state, flatten(list(strata)) as strata from counties
    group by all
)

select strata.*, cells.held as cells, measures.is_log, measures.plain_levels
from strata
inner join {{ ref('prediction_settings') }} as measures on strata.measure = measures.measure
inner join cells
    on strata.measure = cells.measure and strata.state = coalesce(cells.state, strata.state)
