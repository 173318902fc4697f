{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 1500000}) }}

with states as (select * from {{ ref('state_tracts') }}),

cut as (
    select state, list(struct_pack(level, geoid, stratum, cells)) as pieces
    from {{ ref('area_tracts') }}
    where cells is not null and {{ in_batch(['state']) }}
    group by state
),

-- The measures whose models have effects for places below the state.
local as (
    select measure from {{ ref('effects') }}
    where
        term in (select links.level from {{ ref('area_links') }} as links)
        and {{ in_batch(['measure']) }}
    union
    select measure from {{ ref('fitted') }}
    inner join {{ ref('prediction_settings') }} using (measure)
    where has_counties and not is_log
)

select
    measure,
    state,
    unnest(  -- noqa: AL03
        explain_pieces(
            kinds, parts, strata, tracts, positions, coalesce(pieces, []), local.measure is not null
        ),
        max_depth := 2
    )
from {{ ref('explained_strata') }}
inner join {{ ref('kind_logits') }} using (measure)
inner join {{ ref('person_parts') }} using (measure)
inner join {{ ref('placed_people') }} using (measure, state)
inner join states using (state)
left join cut using (state)
left join local using (measure)
