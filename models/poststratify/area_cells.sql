with pieces as (select * from {{ ref('pieces') }}),

-- A tract is its own single piece.
larger as (
    select
        level, geoid, cell, sum(population) as population,
        min(state) as first, max(state) as last
    from pieces
    where level != 'tract'
    group by all
)

select
    level,
    geoid,
    min(first) != max(last) as crosses_states,
    list(struct_pack(cell, population) order by cell) as cells
from larger
group by all
