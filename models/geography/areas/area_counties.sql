with pieces as (select * from {{ ref('pieces') }}),

parts as (
    select level, geoid, state, county, sum(population) as population from pieces
    group by all
),

counties as (
    select county, population from parts
    where level = 'state'
)

select
    parts.*,
    parts.level != 'tract' and bool_and(parts.population > counties.population - 0.5) over (
        partition by parts.level, parts.geoid
    ) as is_countable
from parts
inner join counties using (county)
