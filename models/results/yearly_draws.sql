select measure, level, geoid, year, population, draws
from {{ ref('yearly_rates') }}
where dimension = 'crude'
