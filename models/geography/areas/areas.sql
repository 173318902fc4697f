with units as (select * from {{ ref('population_units') }}),

given as (select * from {{ ref('population_areas') }}),

pieces as (select * from {{ ref('area_pieces') }}),

members as (select * from {{ ref('stg_areas') }}),

coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

names as (select * from {{ ref('area_names') }}),

known as (select * from {{ ref('population_codes') }}),

strata as (
    select state, county, stratum, sum(population) as population, sum(counted) as counted
    from units
    group by all
),

-- The same threshold as in `coverage`.
tracts as (
    select
        strata.stratum as geoid,
        strata.population,
        coalesce(strata.counted < 0.9 * given.population, false) as partly_covered
    from strata
    left join (select * from given where level = 'tract') as given on strata.stratum = given.geoid
    where length(strata.stratum) = 11
),

larger as (
    select level, geoid, sum(population) as population, share < 1 as partly_covered
    from (select unnest(list_distinct([state, county])) as geoid, population from strata) as parts
    inner join coverage using (geoid)
    group by all
),

-- Empty blocks are not stored, so a block counts as given if its tract is.
whole_areas as (
    select unnest([state, county, left(geoid, 11)]) as geoid from given
    where finest
    union
    select code from known where not has_adults
    except
    select geoid from tracts where partly_covered
    except
    select geoid from larger where partly_covered
),

-- Where a county's own table vouches for its tracts, one that is absent is taken to be empty.
vouched_for as (
    select geoid from given
    where level = 'county' and geoid in (select geoid from whole_areas)
),

incomplete as (
    select distinct target_level as level, target_geoid as geoid from members
    where
        share > 0
        and members.level != 'zcta'
        and members.geoid[6:7] != '99'  -- water
        and left(members.geoid, 11) not in (select geoid from whole_areas)
        and (
            left(members.geoid, 5) not in (select geoid from vouched_for)
            or left(members.geoid, 11) in (select geoid from tracts)
        )
    union
    select target_level, target_geoid from members
    where
        share > 0
        and members.level = 'zcta'
        and members.geoid not in (select right(geoid, 5) from given where level = 'zcta_part')
),

every_area as (
    select 'tract' as level, * from tracts
    union all
    select * from larger
    union all
    select level, geoid, sum(population), bool_or(incomplete.level is not null)
    from pieces
    left join incomplete using (level, geoid)
    group by level, geoid
    union all
    select 'total', 'total', sum(population), false from strata
)

select
    every_area.level,
    every_area.geoid,
    coalesce(
        if(every_area.level = 'state', states.name, null),
        own.name,
        case every_area.level
            when 'total' then 'Study area'
            when 'county' then concat_ws(', ', 'County ' || every_area.geoid, states.name)
            when 'tract'
                then
                    format(
                        'Tract {}{}, {}',
                        every_area.geoid[6:9]::int,
                        if(every_area.geoid[10:] = '00', '', '.' || every_area.geoid[10:]),
                        coalesce(
                            split_part(county.name, ',', 1), 'County ' || left(every_area.geoid, 5)
                        )
                    )
            when 'zcta' then 'ZCTA ' || every_area.geoid
            when 'zip' then 'ZIP ' || every_area.geoid
            else
                upper(every_area.level[1]) || replace(every_area.level[2:], '_', ' ')
                || ' ' || every_area.geoid
        end
    ) as name,
    every_area.population,
    every_area.partly_covered
from every_area
left join names as own using (level, geoid)
left join names as county on county.level = 'county' and left(every_area.geoid, 5) = county.geoid
left join states on left(every_area.geoid, 2) = states.state
