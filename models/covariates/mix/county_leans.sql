with targets as (select * from {{ ref('target_shares') }}),

group_mix as (select * from {{ ref('group_mix') }}),

people as (
    select county as area, cell_group, sum(population) as population
    from {{ ref('whole_county_cells') }}
    inner join {{ ref('banded_cells') }} using (cell)
    group by all
),

areas as (
    select
        counties.area,
        coalesce(own.education, state.education) as education,
        coalesce(own.income, state.income) as income,
        list_resize([]::double[], 30, 1) as leans
    from (select distinct area from people) as counties
    left join targets as own on counties.area = own.geoid
    left join targets as state on left(counties.area, 2) = state.geoid
),

raked as (
    {{ rake_leans() }}
)

select left(area, 2) as state, area as county, leans from raked
