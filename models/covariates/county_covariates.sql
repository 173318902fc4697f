with known as (select * from {{ ref('area_covariates') }}),

sources as (
    select * from {{ ref('covariate_sources') }}
    where chosen
),

rural_urban as (select * from {{ ref('county_rural_urban') }}),

units as (select * from {{ ref('population_units') }}),

wanted as (
    select county, covariate
    from (select distinct county from units) as counties
    cross join sources
    union
    select geoid, covariate from known
    where length(geoid) = 5 and geoid != 'total'
)

select
    wanted.county,
    wanted.covariate,
    coalesce(own.value, state.value, overall.value) as value,
    own.value is null and (sources.digits >= 5 or state.value is null) as filled
from wanted
inner join sources using (covariate)
inner join known as overall on wanted.covariate = overall.covariate and overall.geoid = 'total'
left join known as own on wanted.covariate = own.covariate and wanted.county = own.geoid
left join known as state
    on wanted.covariate = state.covariate and left(wanted.county, 2) = state.geoid
union all
select county, 'rural_urban', value, filled from rural_urban
