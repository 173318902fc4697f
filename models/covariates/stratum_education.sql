-- depends_on: {{ ref('education_problems') }}
with known as (select * from {{ ref('area_education') }}),

strata as (
    select distinct state, county, stratum from {{ ref('population_units') }}
),

levels as (
    select unnest(['less_than_high_school', 'high_school', 'some_college', 'college']) as education
),

around as (
    select *, unnest(list_distinct([stratum, county, state, ''])) as geoid from strata
),

nearest as (
    select state, county, stratum, sex, max(geoid) as geoid
    from around
    inner join (select distinct geoid, sex from known) as peopled using (geoid)
    group by all
),

-- A stratum is filled in if others of its kind draw on smaller areas than it does.
marked as (
    select *, length(geoid) < max(length(geoid)) over (partition by length(stratum)) as filled
    from nearest
)

select
    marked.state,
    marked.county,
    marked.stratum,
    marked.sex,
    levels.education,
    coalesce(known.share, 0) as share,
    marked.filled
from marked
cross join levels
left join known using (geoid, sex, education)
