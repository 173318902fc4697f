{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 10000}) }}

with rolled as (select * from {{ ref('rolled_draws') }}),

area_cells as (select * from {{ ref('area_cells') }})

-- An area within one state is now whole: of its draws, only the crude rate's are still needed.
select
    rolled.* exclude (draws),
    list_avg(rolled.draws) as estimate,
    unnest(spread_of(rolled.draws)),  -- noqa: AL03
    if(area_cells.crosses_states, rolled.draws, null) as part_draws,
    coalesce(area_cells.crosses_states, false) as is_part,
    if(rolled.dimension = 'crude', rolled.draws::float[], null) as draws
from rolled
left join area_cells on rolled.level = area_cells.level and rolled.geoid = area_cells.geoid
