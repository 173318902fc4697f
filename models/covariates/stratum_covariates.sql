with known as (select * from {{ ref('area_covariates') }}),

sources as (
    select * from {{ ref('covariate_sources') }}
    where chosen and covariate != 'rural_urban'
),

counties as (select * from {{ ref('county_covariates') }}),

strata as (
    select distinct state, county, stratum from {{ ref('population_units') }}
)

select
    strata.state,
    strata.county,
    strata.stratum,
    counties.covariate,
    coalesce(own.value, counties.value) as value,
    own.value is null and (counties.filled or sources.digits >= 10) as filled
from strata
inner join counties using (county)
inner join sources using (covariate)
left join known as own on counties.covariate = own.covariate and strata.stratum = own.geoid
