{{ config(meta={'batch_by': ['state'], 'batch_rows': 80000, 'only_with': 'rake_margins'}) }}
{%- set levels = ['state', 'county', 'tract', 'block_group', 'block'] %}

with margins as ({{ batch_of(ref('rake_margins'), 'state') }}),

-- Parts of ZCTAs lie directly in counties, so they take the tracts' turn.
areas as (
    select state, unit, if(level = 'zcta_part', 'tract', level) as level, parent, finest, method
    from {{ ref('population_areas') }}
    where {{ in_batch(['state']) }}
),

cells as (select * from {{ ref('cells') }}),

known_cells as materialized (
    select unit, areas.level, cells.cell, margins.population
    from margins
    inner join cells using (sex, race)
    inner join areas using (unit)
    where margins.turn is null and margins.first_group = cells.age_group
),

-- A class is the cells that one count covers, and is numbered by the first of them.
class_cells as (
    select
        classes.*,
        cells.cell,
        least(cells.age_to, 89) - cells.age_from + 1 as years,
        min(cells.cell) over (partition by first_group, last_group, classes.sex, classes.race)
            as class
    from (select distinct first_group, last_group, sex, race from margins) as classes
    inner join cells
        on
            cells.age_group between first_group and last_group
            and cells.sex = coalesce(classes.sex, cells.sex)
            and cells.race = coalesce(classes.race, cells.race)
),

raked_areas as (
    select unit, level, parent, method = 'races' as has_seed, max(turn) as turns
    from margins
    inner join areas using (unit)
    where turn > 0
    group by all
),

margin_cells as materialized (
    select raked_areas.*, turn, cell, class, years, margins.population as target
    from margins
    inner join raked_areas using (unit)
    inner join class_cells
        on
            margins.first_group = class_cells.first_group
            and margins.last_group = class_cells.last_group
            and margins.sex is not distinct from class_cells.sex
            and margins.race is not distinct from class_cells.race
    where turn is not null
),

{% for level in levels -%}
{{ level }}_level as materialized (
    {{ rake(level, larger=levels[:loop.index0]) }}
),

{% endfor -%}
every_level as (
    {%- for level in levels %}
    select * from {{ level }}_level {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select areas.state, unit, every_level.cell, every_level.population, areas.finest
from every_level
inner join areas using (unit)
where areas.finest or areas.level = 'county'
