with tracts as (
    select county, stratum, sum(population) as adults
    from {{ ref('stratum_cells') }}
    where len(stratum) = 11
    group by all
)

select county, sum(adults * adults order by stratum) / sum(adults) ^ 2 as concentration
from tracts
group by county
