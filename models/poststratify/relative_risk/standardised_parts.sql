{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 250}) }}

with logits as materialized (
    select * from {{ ref('state_logits') }}
    where is_log
),

zctas as (
    select state, list_filter(areas, lambda area: area.level = 'zcta') as areas
    from {{ ref('state_pieces') }}
    where {{ in_batch(['state']) }} and state in (select state from logits)
),

standard as (
    select list(population::double order by age) as by_age from {{ ref('european_standard') }}
),

crossing as (
    select geoid, crosses_states from {{ ref('area_cells') }}
    where level = 'zcta'
),

parts as (
    select
        logits.measure,
        logits.state,
        unnest(  -- noqa: AL03
            standardise_areas(logits.cells, logits.strata, zctas.areas, standard.by_age),
            max_depth := 2
        )
    from logits
    inner join zctas on logits.state = zctas.state and len(zctas.areas) > 0
    cross join standard
)

select
    parts.* exclude (draws),
    {{ summarise('parts.draws') }},
    if(crossing.crosses_states, parts.draws, null) as part_draws
from parts
inner join crossing on parts.geoid = crossing.geoid
