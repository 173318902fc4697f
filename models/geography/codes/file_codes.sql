-- depends_on: {{ ref('input_tables') }}
{% for kind in ['acs', 'covariates', 'education', 'income', 'areas'] -%}
select distinct file, false as is_adjacency, left(geoid, 11) as code
from {{ source('files', kind) }}
where level not in ('state', 'zcta')
union
{% endfor -%}
select distinct file, true as is_adjacency, unnest([county, neighbour]) as code
from {{ source('files', 'adjacency') }}
