select measure, level, geoid, population, draws, population_draws
from {{ ref('large_rates') }}
where dimension = 'crude'
