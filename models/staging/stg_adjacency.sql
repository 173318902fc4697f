with pairs as (
    select county, neighbour from {{ ref('listed_neighbours') }}
    where county != neighbour
)

select county, neighbour from pairs
union
select neighbour, county from pairs
