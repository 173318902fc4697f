select measure, level, geoid, year, * exclude (measure, level, geoid, year, dimension, subgroup)
from {{ ref('shown_direct_rates') }}
where year is not null
