-- depends_on: {{ ref('growth') }}
{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

{% if execute and run_query('select 1 from ' ~ ref('growth') ~ ' limit 1').rows -%}
select
    cells.* replace (
        greatest({{ exact('cells.population * coalesce(growth.factor, 1)') }}, 1 / 1048576)
            as population
    )
from {{ ref('raked_cells') }} as cells
left join {{ ref('growth') }} as growth
    on (cells.unit::varchar)[2:6] = growth.county and cells.cell = growth.cell
{%- else -%}
select * from {{ ref('raked_cells') }}
{%- endif %}
