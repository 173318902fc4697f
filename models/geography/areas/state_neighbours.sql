with adjacency as (select * from {{ ref('stg_adjacency') }}),

borders as (select * from {{ ref('state_borders') }}),

from_counties as (
    select distinct left(county, 2) as state, left(neighbour, 2) as neighbour from adjacency
    where left(county, 2) != left(adjacency.neighbour, 2)
),

shipped as (
    select * from borders
    where not exists (select 1 from from_counties)
)

select state, neighbour from from_counties
union all
select state, neighbour from shipped
union all
select neighbour, state from shipped
