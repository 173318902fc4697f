{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 5000, 'only_for': 'is_log'}) }}

with measures as (
    select * from {{ ref('prediction_settings') }}
    where is_log
),

cells as (
    {{ held_cells('is_log') }}
),

strata as (
    select measure, state, flatten(list(strata)) as strata from {{ ref('education_logits') }}
    where {{ in_batch(['measure', 'state']) }}
    group by all
),

zctas as (
    select state, tracts, list_filter(areas, lambda area: area.level = 'zcta') as areas
    from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }} and state in (select state from strata)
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
        strata.measure,
        strata.state,
        unnest(  -- noqa: AL03
            standardise_areas(held, strata.strata, zctas.tracts, zctas.areas, standard.by_age),
            max_depth := 2
        )
    from strata
    inner join measures on strata.measure = measures.measure
    inner join zctas on strata.state = zctas.state and len(zctas.areas) > 0
    inner join cells
        on strata.measure = cells.measure and strata.state = coalesce(cells.state, strata.state)
    cross join standard
)

select
    parts.* exclude (draws),
    {{ summarise('parts.draws') }},
    if(crossing.crosses_states, parts.draws, null) as part_draws
from parts
inner join crossing on parts.geoid = crossing.geoid
