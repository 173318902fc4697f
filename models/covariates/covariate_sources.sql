with covariates as (select * from {{ ref('stg_covariates') }}),

units as (select * from {{ ref('population_units') }}),

study_areas as (
    select distinct unnest([state, county, stratum]) as geoid from units
),

strata as (
    select distinct stratum from units
),

zcta_parts as (
    select left(stratum, 5) as county, right(stratum, 5) as zcta from strata
    where length(stratum) = 10
),

-- A value bears on the study if its area holds a stratum or lies in one. Tracts cut across ZCTAs,
-- and so bear on them only through their county.
matched as (
    select
        *,
        case
            when level = 'zcta' then if(geoid in (select zcta from zcta_parts), 10, null)
            when
                left(geoid, 11) in (select geoid from study_areas)
                or left(geoid, 5) in (select stratum from strata)
                or left(geoid, 2) in (select stratum from strata)
                then length(geoid)
            when left(geoid, 5) in (select county from zcta_parts) then 5
        end as digits
    from covariates
)

select
    covariate,
    kind,
    min(file) as file,
    min(geoid) as first_geoid,
    max(digits) as digits,
    max(digits) is not null and row_number() over (
        partition by covariate order by max(digits) desc nulls last, kind = 'C17002' desc, kind asc
    ) = 1 as chosen
from matched
group by covariate, kind
