{{ config(meta={'batch_by': ['measure']}) }}

with effects as (
    select * from {{ ref('effects') }}
    where race is null and {{ in_batch(['measure']) }}
),

county_cells as (select * from {{ ref('county_cells') }}),

covariates as (select * from {{ ref('county_covariates') }}),

counties as (
    select distinct state, county from county_cells
),

terms as (
    select effects.measure, effects.fit, effects.sex, counties.*, effects.parameter, effects.draws
    from counties
    inner join effects on counties.state = effects.geoid and effects.term = 'state'
    union all
    select effects.measure, effects.fit, effects.sex, counties.*, effects.parameter, effects.draws
    from counties
    inner join effects on counties.county = effects.geoid and effects.term = 'county'
    union all
    select
        effects.measure,
        effects.fit,
        effects.sex,
        counties.*,
        effects.parameter,
        list_transform(effects.draws, lambda slope: slope * covariates.value)  -- noqa: RF02
            as draws
    from counties
    inner join covariates on counties.county = covariates.county
    inner join effects on covariates.covariate = effects.covariate
    where effects.term = 'covariate'
)

select
    measure, fit, sex, state, county,
    {{ sum_draws('draws', 'parameter') }} as logits  -- noqa: PRS
from terms
group by all
