{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 1500000}) }}

with states as (
    select state, tracts from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }}
),

cut as (
    select state, list(struct_pack(level, geoid, stratum, cells)) as pieces
    from {{ ref('area_tracts') }}
    where cells is not null and {{ in_batch(['state']) }}
    group by state
)

select
    measure,
    state,
    unnest(  -- noqa: AL03
        explain_pieces(kinds, parts, strata, tracts, coalesce(pieces, [])), max_depth := 2
    )
from {{ ref('explained_strata') }}
inner join {{ ref('kind_logits') }} using (measure)
inner join {{ ref('person_parts') }} using (measure)
inner join states using (state)
left join cut using (state)
