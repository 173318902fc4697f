with given as (
    select distinct factor, geoid from {{ ref('area_shares') }}
),

finest as (select factor, max(length(geoid)) as digits from given group by factor),

strata as (select distinct county, stratum from {{ ref('population_units') }})

select finest.factor, strata.stratum
from strata
cross join finest
anti join given
    on finest.factor = given.factor and left(strata.stratum, finest.digits) = given.geoid
