with sources as (
    {{ benchmark_sources() }}
)

select measure, state, year, estimate, se
from {{ ref('shown_direct_rates') }}
inner join sources using (measure, level, geoid)
where dimension = 'crude' and estimate > 0 and estimate < 1 and se > 0
