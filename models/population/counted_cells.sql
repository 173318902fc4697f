-- depends_on: {{ ref('population_problems') }}
{{ config(meta={'batch_by': ['state'], 'batch_rows': 4000000}) }}

with areas as (
    select unit, family from {{ ref('population_areas') }}
    where {{ in_batch(['state']) }} and finest and method = 'cells' and population > 0
),

-- Such a table's ranges lie within one age group, or give each of two its years' share.
parts as (
    select
        ranges.*,
        cells.sex,
        cells.race,
        cells.cell,
        {{ share_of_years('ranges.age_from', 'ranges.age_to', 'cells.age_from', 'cells.age_to') }}
            as share
    from (select distinct age_from, age_to from {{ ref('population_tables') }}) as ranges
    inner join {{ ref('cells') }} as cells
        on ranges.age_from <= cells.age_to and ranges.age_to >= cells.age_from
),

counted as (
    select unit, cell, sum({{ exact('population * share') }}) as population
    from {{ ref('population_counts') }}
    semi join areas using (unit, family)
    inner join parts using (age_from, age_to, sex, race)
    where {{ geoid_in_batch() }} and level != 'zcta' and by_age and population > 0
    group by all
)

-- A block's number is cut short first, since it would be slow to write out.
select substr(if(unit < 1e15::bigint, unit, unit // 1e13::bigint)::varchar, 2, 2) as state, *
from counted
where population > 0
