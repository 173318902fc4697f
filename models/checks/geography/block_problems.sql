-- depends_on: {{ ref('geography_problems') }}
with input_tables as (select * from {{ ref('input_tables') }}),

units as (select * from {{ ref('population_units') }}),

members as (
    {{ in_population_codes('areas') }}
),

-- These formats list every block, even one that is in no area.
listed as (
    select distinct file, geoid from members
    where
        left(geoid, 2) in (select state from units)
        and file in (
            select file from input_tables
            where regexp_matches(format, 'block assignment|LODES|2020 relationship')
        )
),

expected as (
    select tracts.file, units.geoid
    from units
    inner join (select distinct file, left(geoid, 11) as tract from listed) as tracts
        on units.stratum = tracts.tract
    where units.level = 'block'
)

select
    file,
    format(
        'It lacks {:,} of the population''s blocks in the tracts that it lists: {}. Blocks are '
        || 'renumbered at each census.',
        count(*), {{ a_few('geoid') }}
    ) as cause,
    'Use the whole file, from the same census as the population, 2010 or 2020.' as fix
from expected
anti join listed using (file, geoid)
group by file
