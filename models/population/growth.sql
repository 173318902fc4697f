with changes as (select *, 0 as year from {{ ref('county_changes') }}),

cells as (select * from {{ ref('cells') }}),

counties as (
    select distinct state, county from {{ ref('population_tables') }}
    where level not in ('state', 'zcta')
),

factors as (
    {{ growth_factors() }}
)

select * exclude (year) from factors
