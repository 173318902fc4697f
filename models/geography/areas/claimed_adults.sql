with unit_claims as (
    select level, unit, population, sum(share) as share from {{ ref('unit_areas') }}
    group by all
)

-- The shares of a split area may add up to a little over 1.
select
    level,
    (select sum(units.population) from {{ ref('population_units') }} as units)
    - sum({{ exact('population * share') }}) as unclaimed,
    sum({{ exact('population * greatest(share - 1, 0)') }}) as counted_twice
from unit_claims
group by level
