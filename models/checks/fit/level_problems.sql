with study_facts as (select * from {{ ref('study_facts') }}),

areas as (select * from {{ ref('areas') }}),

units as (select * from {{ ref('population_units') }}),

present as (
    select level from areas
    union distinct
    select level from units
    where level != 'zcta_part'
    union distinct
    select 'block_group' from units
    where level = 'block'
),

named as (
    select study_file, 'levels' as setting, unnest(levels) as level from study_facts
    union all
    select study_file, 'subgroup_levels', unnest(subgroup_levels) from study_facts
)

select
    study_file as file,
    format('`{}` names `{}`, which the population and areas files do not give.', setting, level)
        as cause,
    format('Choose from {}.', (select string_agg(level, ', ' order by level) from present)) as fix
from named
where level not in (select level from present)
