-- depends_on: {{ ref('population_problems') }}
with given as (select * from {{ ref('population_areas') }}),

tables as (select * from {{ ref('population_tables') }}),

names as (select * from {{ ref('stg_names') }}),

codes as (
    select
        unnest([county, if(length(geoid) >= 11, left(geoid, 11), null)]) as code,
        population
    from given
    where finest and level != 'state'
    union all
    -- Empty blocks are not stored, so a tract of them is known only by its own row or its name.
    select geoid, 0 from given
    where level = 'tract' and not inhabited
    union all
    select geoid, 0 from names
    where
        level = 'tract' and file in (select file from tables)
        and geoid not in (select left(geoid, 11) from given)
)

select code, max(population) > 0 as has_adults
from codes
where code is not null
group by code
