{{ config(materialized='batched') }}

{% for kind in ['acs', 'covariates', 'education', 'income', 'areas'] -%}
select distinct file, false as is_adjacency, left(geoid, 11) as code
from {{ cached_tables(kind) }}
where level not in ('state', 'zcta')
union
{% endfor -%}
select distinct file, true as is_adjacency, unnest([county, neighbour]) as code
from {{ cached_tables('adjacency') }}
