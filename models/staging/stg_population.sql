-- depends_on: {{ ref('table_set_problems') }}
{{ config(materialized='kept_view', meta={'cached_kind': 'population'}) }}

with given as not materialized (select * from {{ source('files', 'population') }}),

replaced as (select * from {{ ref('replaced_counties') }}),

-- The estimates of a renamed county take the census's code. Those of a split one are left out.
recoded as (
    select * from given
    where source_table != 'estimates' or geoid not in (select in_estimates from replaced)
    union all
    select given.* replace (replaced.county as geoid) from given
    inner join replaced on given.geoid = replaced.in_estimates
    where given.source_table = 'estimates' and replaced.change = 'renamed'
),

counts as (
    select * replace (coalesce(age_from, 18) as age_from, coalesce(age_to, 120) as age_to)
    from recoded
)

select
    left(geoid, 2) as state,
    left(geoid, 5) as county,
    level,
    geoid,
    ('1' || geoid)::bigint as unit,
    file,
    source_table,
    case
        when source_table between 'P12A' and 'P12G' then 'P12A-G'
        when source_table between 'P12H' and 'P12O' then 'P12H-O'
        when source_table between 'PCT12H' and 'PCT12O' then 'PCT12H-O'
        else source_table
    end as family,
    source_table in ('P1', 'P5', 'P9') as all_ages,
    age_from > 18 or age_to < 120 as by_age,
    age_from,
    age_to,
    sex,
    if(origin = 'hispanic', 'hispanic', race) as race,
    race as race_alone,
    {{ exact('population') }} as population
from counts
-- Only the Census tables' children are needed, to set them against the tables of all ages.
where age_to >= 18 or source_table not in ('plain', 'estimates')
