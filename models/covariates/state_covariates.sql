with known as (select * from {{ ref('area_covariates') }}),

counties as (select * from {{ ref('county_covariates') }}),

wanted as (
    select left(county, 2) as state, covariate from counties
    union
    select geoid, covariate from known
    where length(geoid) = 2
)

select wanted.state, wanted.covariate, coalesce(own.value, overall.value) as value
from wanted
inner join known as overall on wanted.covariate = overall.covariate and overall.geoid = 'total'
left join known as own on wanted.covariate = own.covariate and wanted.state = own.geoid
