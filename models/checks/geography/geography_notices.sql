with given as (select * from {{ ref('population_areas') }}),

tables as (select * from {{ ref('population_tables') }}),

units as not materialized (select * from {{ ref('population_units') }}),

known as (select * from {{ ref('population_codes') }}),

claims as not materialized (select * from {{ ref('unit_areas') }}),

members as not materialized (select * from {{ ref('stg_areas') }}),

recodings as (select * from {{ ref('recodings') }}),

respondents as (select * from {{ ref('respondents') }}),

recoded as (
    select file, given || ' as ' || used as recoding from recodings
    union
    select file, county_in_file || ' as ' || county from respondents
    where county_in_file != county
),

unclaimed as (
    select levels.level, units.geoid, units.population * (1 - coalesce(claimed.share, 0)) as adults
    from units
    cross join (select distinct level from claims) as levels
    left join (
        select unit, level, sum({{ exact('share') }}) as share from claims group by all
    ) as claimed on units.unit = claimed.unit and levels.level = claimed.level
    where coalesce(claimed.share, 0) < 0.999
),

unmatched as (
    select distinct file, geoid from members
    where
        level != 'zcta' and state in (select distinct state from units)
        and left(geoid, 11) not in (
            select unnest([state, county, code])
            from (select distinct state, county, left(geoid, 11) as code from given) as codes
        )
        and left(geoid, 11) not in (select code from known)
    union all
    select distinct file, geoid from members
    where level = 'zcta' and geoid not in (select county from tables where level = 'zcta')
)

select
    format(
        '{:,.0f} adults in {:,} areas belong to no {}: {}.',
        sum({{ exact('adults') }}), count(*), level, {{ a_few('geoid') }}
    ) as message
from unclaimed
group by level
union all
select
    format(
        'The population files lack {:,} of the areas in {}: {}.',
        count(*), file, {{ a_few('geoid') }}
    )
from unmatched
group by file
union all
select
    format(
        'Codes have changed between {} and the population files, so it is read with {}.',
        file, {{ a_few('recoding') }}
    )
from recoded
group by file
