with rates as (
    select * from {{ ref('large_rates') }}
    where level = 'zcta' and dimension = 'crude'
),

area_counties as (select * from {{ ref('area_counties') }}),

homes as (
    select geoid, state from area_counties
    where level = 'zcta'
    group by geoid, state
    qualify row_number() over (partition by geoid order by sum(population) desc, state asc) = 1
)

select
    rates.measure,
    homes.state as geoid,
    count(*) as zctas,
    avg(rates.estimate order by rates.geoid) as mean,
    var_samp(rates.estimate order by rates.geoid) as variance,
    min(rates.estimate) as minimum,
    max(rates.estimate) as maximum
from rates
inner join homes using (geoid)
group by all
