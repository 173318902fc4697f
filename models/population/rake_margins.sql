-- depends_on: {{ ref('population_problems') }}
{{ config(meta={
    'batch_by': ['state'], 'batch_rows': 4000000, 'only_with': 'population_areas',
    'where': "population > 0 and not (finest and method is not distinct from 'cells')",
}) }}

with given as not materialized (
    select * from {{ ref('population_counts') }}
    where {{ geoid_in_batch() }} and level != 'zcta'
),

areas as (
    select * from {{ ref('population_areas') }}
    where {{ in_batch(['state']) }} and population > 0
),

tables as ({{ batch_of(ref('population_tables'), 'state') }}),

cells as (select * from {{ ref('cells') }}),

-- Zeros are not stored, so only the county can tell an absent table from an empty one.
county_tables as (
    select
        county,
        level,
        {%- for name in ['P5', 'P9', 'P11', 'P12H', 'P12I'] %}
        bool_or(source_table = '{{ name }}') as has_{{ name | lower }},
        {%- endfor %}
        bool_and(counts_everyone) filter (family = 'P12H-O') as whole_p12,
        bool_and(counts_everyone) filter (family = 'PCT12H-O') as whole_pct12
    from tables
    group by all
),

needed_areas as (
    select * from areas
    inner join county_tables using (county, level)
    where if(finest, method != 'cells', unit in (select children.parent from areas as children))
),

counts as not materialized (
    select
        given.*,
        needed_areas.method,
        needed_areas.family as area_family,
        needed_areas.population as area_population,
        has_p5, has_p9, has_p11, has_p12h, has_p12i,
        case given.family when 'P12H-O' then whole_p12 when 'PCT12H-O' then whole_pct12 else true
        end as counts_everyone
    from given
    inner join needed_areas using (unit)
    where given.population > 0
),

of_groups as (
    {{ margins_of_groups() }}
),

of_races as (
    {{ margins_of_races(child_odds_ratio=1.81) }}
)

select
    substr(unit::varchar, 2, 2) as state,
    unit,
    turn::utinyint as turn,
    first_group::utinyint as first_group,
    last_group::utinyint as last_group,
    sex,
    race,
    population::double as population
from (
    select * from of_groups
    union all by name
    select * from of_races
) as margins
where population > 0
