{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with cells as (
    {{ held_cells() }}
),

benchmarked as not materialized ({{ batch_of(ref('benchmarked_logits'), 'measure', 'state') }}),

strata as (
    select measure, state, list(struct_pack(stratum, logits, tilts)) as strata
    from {{ ref('modelled_strata') }}
    where (measure, state) not in (select (measure, state) from benchmarked)
    group by all
    union all
    select measure, state, flatten(list(strata)) from benchmarked
    group by all
)

select strata.*, cells.held as cells, measures.is_log, measures.plain_levels, measures.round_draws
from strata
inner join {{ ref('prediction_settings') }} as measures on strata.measure = measures.measure
inner join cells
    on strata.measure = cells.measure and strata.state = coalesce(cells.state, strata.state)
