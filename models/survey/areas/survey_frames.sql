with respondents as (select * from {{ ref('respondents') }}),

coverage as (select * from {{ ref('coverage') }}),

counties as (
    select state, county, sum({{ exact('population') }}) as adults from {{ ref('county_cells') }}
    group by all
),

in_metros as (
    select links.state, list(distinct links.county order by links.county) as counties
    from {{ ref('area_links') }} as links
    where geoid in (select metro from respondents)
    group by all
),

surveyed as (
    select
        state,
        count(metro) > 0 as is_metro,
        list(distinct county order by county) filter (county is not null) as counties,
        count(county) / count(*) as placed
    from respondents
    where state is not null
    group by state
),

studied as (
    select
        state,
        list(county order by county) as counties,
        sum(adults * list_contains(surveyed.counties, county)::int) / sum(adults) as reached,
        any_value(coverage.share) as covered
    from counties
    inner join surveyed using (state)
    inner join coverage on state = coverage.geoid
    group by state
),

-- A county outside the study is taken to hold an equal part of the adults who are.
local as (
    select
        state,
        is_metro,
        if(is_metro, coalesce(in_metros.counties, []), surveyed.counties) as frame,
        not is_metro and frame = studied.counties as is_same,
        covered * reached
        + (1 - covered) * (len(frame) - len(list_intersect(frame, studied.counties)))
        / greatest(states.counties - len(studied.counties), 1) as reach
    from surveyed
    left join studied using (state)
    left join in_metros using (state)
    left join {{ ref('states') }} as states using (state)
    where is_metro or (placed > 0.95 and (select computes_county from {{ ref('study_facts') }}))
)

select
    state,
    is_metro,
    frame as counties,
    is_same and not list_has_any(frame, (
        select coalesce(list(geoid), []) from coverage
        where share < 1
    )) as is_study
from local
where is_metro or reach < 0.8
