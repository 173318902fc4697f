{{ config(
    meta={'batch_by': ['measure', 'state'], 'batch_rows': 2000, 'only_with': 'survey_years'}
) }}

with logits as (select * from {{ ref('state_logits') }}),

effects as ({{ batch_of(ref('effects'), 'measure') }}),

years as (
    select measure, year, years, population_year, seed
    from {{ ref('survey_years') }}
    inner join {{ ref('year_populations') }} using (year)
    inner join {{ ref('prediction_settings') }} using (measure)
    where {{ in_batch(['measure']) }}
),

people as (
    select * rename (year as population_year) from {{ ref('yearly_areas') }}
    where {{ in_batch(['state']) }}
    union all by name
    select * from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }}
),

shifts as (
    select measure, term, geoid[:2] as state, geoid, year::smallint as year, draws from effects
    where term in ('state_by_year', 'county_by_year') and {{ in_batch(['state']) }}
),

counties as (
    select
        measure,
        state,
        year,
        list(struct_pack(
            county := own.geoid,
            draws := list_transform(list_zip(own.draws, around.draws), lambda p: p[1] + p[2])
        )) as counties
    from shifts as own
    inner join shifts as around using (measure, state, year)
    where own.term = 'county_by_year' and around.term = 'state_by_year'
    group by all
),

drifts as (
    select
        measure,
        any_value(draws) filter (term = 'county_trend_sd') as trend_sd,
        any_value(draws) filter (term = 'county_walk_sd') as walk_sd
    from effects
    group by measure
),

linked as (
    select * replace (year::smallint as year) from ({{ linked_effects('_by_year') }}) as by_year
),

drawn as (
    select
        measure,
        state,
        year,
        unnest(  -- noqa: AL03
            draw_parts(
                logits.cells,
                benchmark_strata(
                    logits.cells,
                    move_strata(
                        logits.strata, people.tracts, counties.counties, coalesce(linked.areas, []),
                        struct_pack(year, years, trend_sd, walk_sd, seed, measure)
                    ),
                    people.tracts,
                    struct_pack(direct.estimate, direct.se, seed, measure, name := state || year)
                ),
                people.tracts,
                people.areas,
                logits.round_draws
            ),
            max_depth := 2
        )
    from logits
    inner join years using (measure)
    inner join drifts using (measure)
    inner join counties using (measure, state, year)
    inner join people using (state)
    left join linked using (measure, state, year)
    left join {{ ref('benchmark_rates') }} as direct using (measure, state, year)
    where years.population_year is not distinct from people.population_year
)

select
    drawn.* exclude (subgroup, draws),
    list_avg(drawn.draws) as estimate,
    unnest(spread_of(drawn.draws)),  -- noqa: AL03
    coalesce(crosses_states, false) as is_part,
    if(is_part or dimension = 'crude', drawn.draws, null) as draws
from drawn
left join {{ ref('area_cells') }} using (level, geoid)
