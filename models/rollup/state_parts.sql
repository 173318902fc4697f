{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 250}) }}

with cells as (
    {{ held_cells() }}
),

measures as (select * from {{ ref('prediction_settings') }}),

logits as (
    select * from {{ ref('stratum_logits') }}
    where {{ in_batch(['measure', 'state']) }}
),

pieces as (
    select * from {{ ref('state_pieces') }}
    where {{ in_batch(['state']) }}
),

area_cells as (select * from {{ ref('area_cells') }}),

strata as (
    select measure, state, flatten(list(strata)) as strata
    from logits
    group by all
),

rolled_up as (
    select
        strata.measure,
        strata.state,
        unnest(  -- noqa: AL03
            draw_areas(cells.held, strata.strata, pieces.areas, measures.plain_levels),
            max_depth := 2
        )
    from strata
    inner join pieces on strata.state = pieces.state
    inner join cells
        on strata.measure = cells.measure and strata.state = coalesce(cells.state, strata.state)
    inner join measures on strata.measure = measures.measure
)

-- An area within one state is now whole: of its draws, only the crude rate's are still needed.
select
    rolled_up.* exclude (draws),
    {{ summarise('rolled_up.draws') }},
    if(area_cells.crosses_states, rolled_up.draws, null) as part_draws,
    coalesce(area_cells.crosses_states, false) as is_part,
    if(rolled_up.dimension = 'crude', rolled_up.draws::float[], null) as draws
from rolled_up
left join area_cells on rolled_up.level = area_cells.level and rolled_up.geoid = area_cells.geoid
