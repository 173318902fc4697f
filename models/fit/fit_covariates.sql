with counties as (select * from {{ ref('county_covariates') }}),

states as (select * from {{ ref('state_covariates') }}),

strata as (select * from {{ ref('stratum_covariates') }}),

areas as (
    select county as geoid, covariate, value from counties
    where len(county) = 5
    union all
    select state, covariate, value from states
),

spreads as (
    select covariate, stddev_pop(value order by value) as sd from areas
    group by covariate
    union all
    select covariate, stddev_pop(value order by value) as sd from strata
    group by covariate
)

select areas.*, max(spreads.sd)::float::double as sd
from areas
inner join spreads using (covariate)
group by all
