{{ config(meta={'batch_by': ['state']}) }}

with areas as ({{ batch_of(ref('population_areas'), 'state') }}),

wholes as (select * from areas where not finest and population > 0),

parts as (
    select left(areas.geoid, digits) as geoid, min(level) as level, sum(population) as population
    from areas
    inner join (select distinct length(geoid) as digits from wholes) as lengths
        on digits < length(areas.geoid)
    where finest
    group by all
)

select
    wholes.state,
    wholes.level,
    geoid,
    parts.level as part_level,
    wholes.population as adults,
    parts.population as in_parts
from wholes
inner join parts using (geoid)
