with files as (
    select file, role, min(format) as format, max(year) as year from {{ ref('input_tables') }}
    where role is not null
    group by all
),

told as (select * from {{ source('files', 'account') }}),

population as (
    select
        file,
        level,
        source_table,
        count(distinct county) as counties,
        count(distinct state) as states,
        sum({{ exact('population * ' ~ share_of_years('age_from', 'age_to', 18, 120)) }}) as adults,
        sum(population) as people,
        bool_or(all_ages) as all_ages
    from {{ ref('population_tables') }}
    where level != 'zcta_part'
    group by all
),

tables as (
    select file, level, geoid, 'values of ' || covariate as what, value, false as adds_up
    from {{ source('files', 'covariates') }}
    where not {{ only_if_named() }}
    union all
    select file, level, geoid, 'in the total of ' || source_table, estimate, true
    from {{ ref('stg_acs') }}
    where line = 1 and source_table != 'B19013'
    union all
    select file, level, geoid, 'people', population, true from {{ source('files', 'education') }}
    union all
    select file, level, geoid, 'households', households, true from {{ source('files', 'income') }}
),

covariate_areas as (
    select file, level, geoid from tables
    union
    select file, level, geoid from {{ source('files', 'covariates') }}
)

select file, 0 as position, 'taken for' as topic, role || ', ' || format as detail, null as value
from files
union all
select file, 10 + position, topic, detail, value from told
where topic != 'notice'
union all
select file, 1, 'year', 'not stated in the file', null from files
where role != 'survey' and year is null and not contains(format, 'Congress')
union all
select file, 2, 'total', format('{:,} records', row_count), row_count
from {{ ref('input_tables') }}
where kind = 'survey' and role is not null
union all
select
    file,
    2,
    'geography',
    case level
        when 'state' then format('states: {}', max(states))
        when 'zcta' then format('ZCTAs: {:,}', max(counties))
        else format(
            'by {}; counties: {:,}; states: {}',
            replace(level, '_', ' '), max(counties), max(states)
        )
    end,
    null
from population
group by file, level
union all
select
    population.file,
    3,
    'total',
    format(
        '{:,.0f} {} by {}{}', if(all_ages, people, adults), if(all_ages, 'people', 'adults'),
        replace(level, '_', ' '), if(starts_with(source_table, 'P'), ' in ' || source_table, '')
    ) || coalesce(', in ' || year, ''),
    if(all_ages, people, adults)
from population
inner join {{ ref('input_tables') }} as listing using (file)
where listing.kind = 'population'
union all
select
    file,
    2,
    'geography',
    format('by {}; areas: {:,}', replace(level, '_', ' '), count(*)),
    count(*)
from covariate_areas
group by file, level
union all
select
    file,
    3,
    'total',
    if(
        adds_up,
        format('{:,.0f} {} by {}', sum({{ exact('value') }}), what, replace(level, '_', ' ')),
        format(
            '{:,} {} by {}, from {:g} to {:g}', count(value), what, replace(level, '_', ' '),
            min(value), max(value)
        )
    ) || if(count(value) < count(*), format('; missing: {:,}', count(*) - count(value)), ''),
    if(adds_up, sum({{ exact('value') }}), count(value))
from tables
group by file, level, what, adds_up
having count(value) > 0
union all
select
    file,
    2,
    'geography',
    format(
        '{} to {}; rows: {:,}; areas: {:,}; rows in none: {:,}',
        level, target_level, row_count, areas, in_none
    ),
    areas
from {{ ref('file_levels') }}
union all
select
    file,
    3,
    'total',
    format('{:,} {}', row_count, case kind
        when 'adjacency' then 'pairs of counties'
        when 'boundaries' then 'shapes'
        else 'parts of ZCTAs in counties'
    end),
    row_count
from {{ ref('input_tables') }}
where kind in ('adjacency', 'boundaries', 'zcta_counties') and role is not null
union all
select file, 2, 'geography', 'shapes of the level ' || level || ', by ' || field, matched
from {{ ref('boundary_layers') }}
where level is not null
