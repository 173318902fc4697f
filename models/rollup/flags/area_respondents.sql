with survey_cells as (select * from {{ ref('survey_cells') }}),

cells as (select * from {{ ref('cell_groups') }}),

area_counties as (select * from {{ ref('area_counties') }}),

by_subgroup as (
    select
        survey_cells.measure,
        survey_cells.state,
        survey_cells.county,
        coalesce(cells.age, cells.sex, cells.race, '') as subgroup,
        sum(survey_cells.respondents) as respondents
    from survey_cells
    inner join cells using (measure, cell)
    group by measure, state, county, grouping sets ((), (cells.age), (cells.sex), (cells.race))
),

-- The survey places nobody within a county, so only areas made of whole counties have a count.
placed as (
    select by_subgroup.*, area_counties.level, area_counties.geoid
    from by_subgroup
    inner join area_counties using (county)
    where area_counties.is_countable and area_counties.level not in ('state', 'total')
    union all
    select *, unnest(['state', 'total']), unnest([state, 'total'])
    from by_subgroup
    where state in (select state from area_counties)
)

select measure, level, geoid, subgroup, sum(respondents)::int as respondents
from placed
group by all
