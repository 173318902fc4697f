with build_facts as (select * from {{ ref('build_facts') }}),

input_tables as (select * from {{ ref('input_tables') }}),

files as (
    select distinct file, role, format, sha256 from input_tables
    where role is not null
),

-- Counties barely change, so their estimates say least about the census of smaller areas.
censuses as (
    select distinct
        regexp_extract(format, '20[0-9]0') as census,
        case when role = 'geography' then 2 when contains(format, 'estimates') then 3 else 1 end
            as precedence
    from files
    where role in ('population', 'geography') and census != ''
    qualify precedence = min(precedence) over ()
)

select
    build_facts.format_version::int as format_version,
    build_facts.is_demo,
    build_facts.package_versions,
    build_facts.settings,
    (select list(files order by role, file) from files) as inputs,
    coalesce(
        (select string_agg(census, ', ' order by census) from censuses),
        (try_cast(build_facts.population_year as int) // 10 * 10)::varchar,
        'unknown'
    ) as geography_vintage,
    (select year from {{ ref('population_year') }}) as population_year
from build_facts
