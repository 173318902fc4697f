{{ config(
    meta={'batch_by': ['measure', 'state'], 'batch_rows': 5000, 'only_with': 'benchmark_rates'}
) }}

with cells as (
    {{ held_cells() }}
),

states as (
    select measure, state, list(struct_pack(stratum, logits, tilts)) as strata
    from {{ ref('modelled_strata') }}
    group by all
),

shifted as (
    select
        states.measure,
        states.state,
        unnest(benchmark_strata(
            cells.held, states.strata, people.tracts,
            struct_pack(direct.estimate, direct.se, seed, states.measure, name := states.state)
        )) as own
    from states
    inner join {{ ref('benchmark_rates') }} as direct using (measure, state)
    inner join {{ ref('state_tracts') }} as people using (state)
    inner join {{ ref('prediction_settings') }} using (measure)
    inner join cells
        on states.measure = cells.measure and states.state = coalesce(cells.state, states.state)
    where direct.year is null
)

select measure, state, own.stratum[:5] as county, list(own order by own.stratum) as strata
from shifted
group by all
