{{ config(meta={'batch_by': ['measure'], 'batch_measures': 8}) }}

with effects as ({{ batch_of(ref('effects'), 'measure') }}),

stratum_covariates as (select * from {{ ref('stratum_covariates') }}),

county_covariates as (select * from {{ ref('county_covariates') }}),

education as (select * from {{ ref('stratum_education') }}),

stratum_zctas as (select * from {{ ref('stratum_zctas') }}),

filled_strata as (
    select distinct effects.measure, covariates.geoid
    from (
        select stratum as geoid, covariate, filled from stratum_covariates
        union all
        select county, covariate, filled from county_covariates
    ) as covariates
    inner join effects using (covariate)
    where covariates.filled
    union distinct
    select effects.measure, education.stratum
    from education
    inner join effects using (sex, education)
    where education.filled
    union distinct
    select factors.measure, shares.stratum
    from {{ ref('filled_shares') }} as shares
    inner join {{ ref('measure_factors') }} as factors using (factor)
    where factors.is_used and {{ in_batch(['measure']) }}
)

select measure, if(len(geoid) = 5, 'county', 'tract') as level, geoid from filled_strata
union distinct
select filled_strata.measure, 'zcta', stratum_zctas.zcta
from filled_strata
inner join stratum_zctas on filled_strata.geoid = stratum_zctas.stratum
