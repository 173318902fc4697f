{{ config(meta={
    'batch_by': ['measure', 'state'], 'batch_rows': 6000, 'batch_measures': 8,
    'only_with': 'tract_blocks', 'only_for': 'not is_incidence',
}) }}

with measures as (
    select
        state,
        list(struct_pack(measure, held := cells, strata, plain_levels, round_draws)) as measures
    from {{ ref('state_logits') }}
    group by state
),

blocks as (
    select state, list(struct_pack(stratum, units, sizes, cells, people)) as tracts
    from {{ ref('tract_blocks') }}
    where {{ in_batch(['state']) }}
    group by state
)

select state, unnest(summarise_blocks(measures, tracts), max_depth := 2)  -- noqa: AL03
from measures
inner join blocks using (state)
