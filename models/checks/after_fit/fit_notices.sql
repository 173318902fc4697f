with fitted as (select * from {{ ref('fitted') }})

select distinct measure, unnest(notices) as message from fitted
union all
select measure, 'The fit did not converge. Do not rely on its estimates.' from fitted
where not converged
union all
select measure, 'Incidence is not estimated for blocks, block groups, tracts, ZIP areas or places.'
from {{ ref('prediction_settings') }}
where is_incidence
union all
select null, 'This is the demo. Every place and figure in it is invented.'
from {{ ref('build_facts') }}
where is_demo
