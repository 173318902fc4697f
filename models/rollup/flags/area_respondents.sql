{{ config(meta={'batch_by': ['measure'], 'batch_measures': 8}) }}

with survey_cells as ({{ batch_of(ref('survey_cells'), 'measure') }}),

cells as (select * from {{ ref('cell_groups') }}),

area_counties as (select * from {{ ref('area_counties') }}),

answer_areas as (select * from {{ ref('answer_areas') }}),

by_subgroup as (
    select
        survey_cells.measure,
        survey_cells.state,
        survey_cells.county,
        survey_cells.area_key,
        coalesce(cells.age, cells.sex, cells.race, '') as subgroup,
        sum(survey_cells.respondents) as respondents
    from survey_cells
    inner join cells using (measure, cell)
    group by
        measure, state, county, area_key, grouping sets ((), (cells.age), (cells.sex), (cells.race))
),

placed as (
    {{ placed_in_areas('by_subgroup') }}
)

select measure, level, geoid, subgroup, sum(respondents)::int as respondents
from placed
group by all
