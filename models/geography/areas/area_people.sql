with given as (select * from {{ ref('population_areas') }}),

areas as (select * from {{ ref('areas') }}),

-- Only the Census tables' children reach `population_areas`.
with_children as (select * from {{ ref('all_ages_totals') }}),

growth as (
    select area, sum(later) / nullif(sum(earlier), 0) as factor
    from (
        select *, unnest([county, left(county, 2)]) as area from {{ ref('county_changes') }}
    ) as changes
    group by area
),

counted as (
    select
        given.geoid,
        given.level,
        given.finest,
        coalesce(given.all_people, with_children.people, if(given.inhabited, null, 0))
        * coalesce(own.factor, around.factor, 1) as people
    from given
    left join with_children using (geoid)
    left join growth as own on given.county = own.area
    left join growth as around on given.state = around.area
),

members as (
    select geoid, target_level, target_geoid, share from {{ ref('stg_areas') }}
    where level != 'zcta' and share > 0
    union all
    select geoid, target_level, target_geoid, share from {{ ref('zcta_part_areas') }}
),

-- An area's own table serves where its smallest parts count only adults.
nested as (
    select left(geoid, digits) as geoid, people from counted
    cross join (select unnest([2, 5, 10, 11, 12, 15]) as digits) as lengths
    where
        finest and digits <= length(geoid)
        and (digits in (2, 5, 11) or digits in (select length(geoid) from members))
),

summed as (
    select geoid, if(count(people) = count(*), sum({{ exact('people') }}), null) as people
    from nested
    group by geoid
),

whole as (
    select geoid, coalesce(summed.people, if(partly_covered, null, counted.people)) as people
    from summed
    left join counted using (geoid)
    left join (select * from areas where level in ('tract', 'county', 'state')) as own using (geoid)
),

parts as (
    select 'state' as level, left(geoid, 2) as geoid, people from whole
    where length(geoid) = 5
    union all
    select 'total', 'total', people from whole
    where geoid in (select county from given where finest)
    union all
    select target_level, target_geoid, people * share from members
    inner join whole using (geoid)
),

larger as (
    select level, geoid, if(count(people) = count(*), sum({{ exact('people') }}), null) as people
    from parts
    group by all
)

select areas.level, areas.geoid, coalesce(whole.people, larger.people) as people
from areas
left join larger using (level, geoid)
left join whole on areas.level in ('tract', 'county', 'state') and areas.geoid = whole.geoid
