{{ config(meta={
    'batch_by': ['measure', 'state'], 'batch_rows': 5000, 'only_for': 'not is_log', 'raw': true
}) }}

with cells as (
    {{ held_cells('not is_log') }}
),

measures as (
    select * from {{ ref('prediction_settings') }}
    where not is_log
),

effects as ({{ batch_of(ref('effects'), 'measure') }}),

coverage as (
    select geoid as county, share from {{ ref('coverage') }}
    where level = 'county'
),

counties as (
    select
        measure, state, list(struct_pack(county, logits, covered := coalesce(share, 1))) as counties
    from {{ ref('county_logits') }}
    left join coverage using (county)
    where {{ in_batch(['measure', 'state']) }}
    group by all
),

people as ({{ batch_of(ref('tract_cells'), 'state') }}),

stratum_values as ({{ batch_of(ref('stratum_covariates'), 'state') }}),

county_values as (select * from {{ ref('county_covariates') }}),

carried as ({{ batch_of(ref('carried_slopes'), 'measure') }}),

leans as ({{ batch_of(ref('stratum_leans'), 'state') }}),

ages as ({{ batch_of(ref('stratum_ages'), 'state') }}),

mix_cells as (
    select measure, list(struct_pack(cell, shares, logits)) as cells
    from {{ ref('cell_logits') }}
    inner join {{ ref('measure_mix') }} using (measure, cell)
    where {{ in_batch(['measure']) }}
    group by measure
),

mix_levels as (
    select measure, list(struct_pack(factor, cell_group, rank, logits)) as levels
    from {{ ref('level_logits') }}
    where {{ in_batch(['measure']) }}
    group by measure
),

mixes as (
    select measure, mix_cells.cells, mix_levels.levels, effects.draws as place
    from mix_cells
    inner join mix_levels using (measure)
    inner join effects using (measure)
    where effects.term = 'mean_place'
),

races as (
    select measure, geoid as state, list(struct_pack(race, draws)) as effects from effects
    where term = 'state_by_race'
    group by all
),

slopes as (
    select
        measure,
        coalesce(
            list(struct_pack(draws, share, reach) order by covariate) filter (term = 'covariate'),
            []
        ) as slopes,
        any_value(draws) filter (term = 'tract_sd') as sd,
        any_value(draws) filter (term = 'tract_age_sd') as age_sd
    from effects
    left join carried using (measure, fit, covariate)
    where term in ('covariate', 'tract_sd', 'tract_age_sd') and sex is null
    group by measure
    having bool_or(term = 'tract_sd')
),

linked as (
    {{ linked_effects() }}
),

-- How far each stratum's covariates lie from its county's.
differences as (
    select
        effects.measure,
        stratum_values.stratum,
        list(stratum_values.value - county_values.value order by effects.covariate) as differences
    from stratum_values
    inner join county_values using (county, covariate)
    inner join effects using (covariate)
    group by all
),

strata as (
    select
        slopes.measure,
        people.state,
        list(struct_pack(
            people.county, people.stratum, differences.differences, leans.leans, ages.lacks_ages,
            people.cells
        )) as strata
    from people
    inner join leans using (stratum)
    inner join ages using (stratum)
    cross join slopes
    left join differences
        on slopes.measure = differences.measure and people.stratum = differences.stratum
    where slopes.measure in (select measure from measures)
    group by all
)

select
    counties.measure,
    counties.state,
    unnest(  -- noqa: AL03
        spread_counties(
            cells.held,
            struct_pack(mixes.cells, mixes.levels, mixes.place),
            counties.counties,
            strata.strata,
            coalesce(races.effects, []),
            slopes.slopes,
            struct_pack(
                slopes.sd, slopes.age_sd, measures.seed, measures.measure, measures.spread,
                measures.keep_totals
            ),
            coalesce(linked.areas, [])
        ),
        max_depth := 2
    )
from counties
inner join strata using (measure, state)
inner join cells using (measure)
inner join measures using (measure)
inner join slopes using (measure)
left join races on counties.measure = races.measure and counties.state = races.state
left join linked on counties.measure = linked.measure and counties.state = linked.state
left join mixes on counties.measure = mixes.measure
