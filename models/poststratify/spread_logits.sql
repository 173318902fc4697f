{{ config(materialized='batched', meta={'batch_by': ['measure', 'state'], 'batch_rows': 1500000}) }}

with cells as (
    {{ held_cells() }}
),

measures as (select * from {{ ref('prediction_settings') }}),

effects as (
    select * from {{ ref('effects') }}
    where {{ in_batch(['measure']) }}
),

counties as (
    select * from {{ ref('county_logits') }}
    where {{ in_batch(['measure', 'state']) }}
),

stratum_cells as (
    select * from {{ ref('stratum_cells') }}
    where {{ in_batch(['state']) }}
),

stratum_values as (
    select * from {{ ref('stratum_covariates') }}
    where {{ in_batch(['state']) }}
),

county_values as (select * from {{ ref('county_covariates') }}),

coverage as (
    select * from {{ ref('coverage') }}
    where level = 'county'
),

carried as (
    select * from {{ ref('carried_slopes') }}
    where {{ in_batch(['measure']) }}
),

leans as (
    select * from {{ ref('stratum_leans') }}
    where {{ in_batch(['state']) }}
),

ages as (
    select * from {{ ref('stratum_ages') }}
    where {{ in_batch(['state']) }}
),

mixes as materialized (
    {{ held_mix() }}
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
        any_value(draws) filter (term = 'tract_sd') as tract_sd,
        any_value(draws) filter (term = 'tract_age_sd') as tract_age_sd
    from effects
    left join carried using (measure, fit, covariate)
    where term in ('covariate', 'tract_sd', 'tract_age_sd') and sex is null
    group by measure
    having bool_or(term = 'tract_sd')
),

-- How far each stratum's covariates lie from its county's.
differences as (
    select
        effects.measure,
        stratum_values.stratum,
        list(stratum_values.value - county_values.value order by effects.covariate) as differences
    from stratum_values
    inner join county_values
        on
            stratum_values.county = county_values.county
            and stratum_values.covariate = county_values.covariate
    inner join effects on stratum_values.covariate = effects.covariate
    group by all
),

people as (
    select county, stratum, list(struct_pack(cell, population)) as cells
    from stratum_cells
    group by all
),

strata as (
    select
        slopes.measure,
        people.county,
        list(struct_pack(
            people.stratum, differences.differences, leans.leans, ages.lacks_ages, people.cells
        )) as strata
    from people
    inner join leans on people.stratum = leans.stratum
    inner join ages on people.stratum = ages.stratum
    cross join slopes
    left join differences
        on slopes.measure = differences.measure and people.stratum = differences.stratum
    group by all
)

select
    counties.measure,
    counties.state,
    counties.county,
    spread_county(
        cells.held,
        coalesce(mixes.held, ''),
        counties.logits,
        coalesce(races.effects, []),
        strata.strata,
        slopes.slopes,
        slopes.tract_sd,
        slopes.tract_age_sd,
        coalesce(coverage.share, 1),
        struct_pack(measures.seed, measures.measure, measures.spread, measures.keep_totals)
    ) as strata
from counties
inner join cells on counties.measure = cells.measure
inner join measures on counties.measure = measures.measure
inner join slopes on counties.measure = slopes.measure
inner join strata on counties.measure = strata.measure and counties.county = strata.county
left join races on counties.measure = races.measure and counties.state = races.state
left join mixes on counties.measure = mixes.measure
left join coverage on counties.county = coverage.geoid
where not measures.is_log
