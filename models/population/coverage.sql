{#- Tables of different years and sources differ by a few percent without anything missing. #}
{%- set nearly_all = 0.9 %}

with units as (select * from {{ ref('population_units') }}),

given as (
    select * from {{ ref('population_areas') }}
    where level in ('county', 'state') or finest
),

states as (select * from {{ ref('states') }}),

parts as (select * from {{ ref('stg_zcta_counties') }}),

-- The relationship file shows how much of a county lies in ZCTAs that the population leaves out.
listed as (
    select
        county,
        sum(population) filter (geoid in (select geoid from given where level = 'zcta_part'))
        / nullif(sum(population), 0) as share
    from parts
    group by county
),

counties as (
    select
        covered.state,
        covered.county,
        covered.adults,
        case
            when covered.adults < {{ nearly_all }} * given.population then given.population
            when listed.share > 0 and listed.share < {{ nearly_all }}
                then {{ exact('covered.adults / listed.share') }}
            else covered.adults
        end as whole
    from (select state, county, sum(counted) as adults from units group by all) as covered
    left join listed using (county)
    left join given on covered.county = given.geoid
),

counties_given as (
    select state, count(distinct county) as counties, bool_or(level = 'state') as undivided
    from given
    where finest
    group by all
),

state_totals as (
    select state, sum(adults) as adults, sum(whole) as in_counties
    from counties
    group by all
),

whole_states as (
    select
        totals.state,
        totals.adults,
        not undivided and counties_given.counties < states.counties as lacks_counties,
        case
            when totals.in_counties < given.population * if(lacks_counties, 1, {{ nearly_all }}) - 1
                then given.population
            when given.population > 0 or not coalesce(lacks_counties, false) then totals.in_counties
            when states.adults > totals.in_counties then states.adults
            else totals.in_counties * states.counties / counties_given.counties
        end as whole
    from state_totals as totals
    inner join counties_given using (state)
    left join states using (state)
    left join given on totals.state = given.geoid
)

select 'county' as level, county as geoid, adults / whole as share from counties
where county != state
union all
select 'state', state, adults / whole from whole_states
