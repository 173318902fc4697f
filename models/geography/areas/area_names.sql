with plans as (select * from {{ ref('district_plans') }}),

adjacency_files as (select file from {{ source('files', 'adjacency') }}),

-- The adjacency file of 2010 misnames some counties, so it comes after the built-in list.
every_name as (
    select level, geoid, name, if(file in (select file from adjacency_files), 3, 1) as precedence
    from {{ ref('stg_names') }}
    where
        name != ''
        and (level != 'district' or file not in (select file from plans where is_replaced))
    union all
    select 'county', county, name, 2 from {{ ref('county_names') }}
)

select
    level,
    geoid,
    replace(arg_min(name, (precedence, length(name), name)), 'ZCTA5', 'ZCTA') as name
from every_name
group by all
