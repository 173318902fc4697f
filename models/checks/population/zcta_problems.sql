with tables as (select * from {{ ref('population_tables') }}),

parts as (select * from {{ ref('stg_zcta_counties') }}),

-- In a ZCTA's own rows, `county` holds the ZCTA's code.
zctas as (
    select county as zcta, min(file) as file from tables
    where level = 'zcta' and population > 0
    group by county
),

problems as (
    select
        1 as precedence,
        (select min(file) from zctas) as file,
        format(
            'The population is given by ZCTA, and by {} in {}. The two do not nest.',
            replace(arg_min(level, (file, level)), '_', ' '), min(file)
        ) as cause,
        'Leave out the ZCTA population. To get ZCTAs from tracts or blocks, list an areas table '
        || 'with a `zcta` column under `geography`.' as fix
    from tables
    where level in ('tract', 'block_group', 'block') and exists (select 1 from zctas)
    having count(*) > 0
    union all
    select
        2,
        min(file),
        'The population is given by ZCTA, and no file places ZCTAs in counties.',
        'List the Census Bureau''s ZCTA-to-county relationship file (zcta_county_rel_10.txt) '
        || 'under `geography`.'
    from zctas
    having count(*) > 0 and not exists (select 1 from parts)
    union all
    select
        3,
        file,
        min(format('It gives ZCTA {} different populations in county {}.', zcta, county)),
        'List one relationship file, with one row for each ZCTA and county.'
    from parts
    where conflicting
    group by file
    union all
    select
        4,
        file,
        format(
            'The relationship file lacks {:,} of its ZCTAs: {}.', count(*), {{ a_few('zcta') }}
        ),
        'Use ZCTAs, not ZIP codes, of the same census as the relationship file.'
    from zctas
    where zcta not in (select parts.zcta from parts)
    group by file
)

select file, cause, fix from problems
qualify precedence = min(precedence) over ()
