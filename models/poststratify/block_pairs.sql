{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

-- Each branch names its rows outright, so that a query for others need not read it.
{%- for level, sign in [('block', '>='), ('block_group', '<')] %}
{%- for is_whole in [true, false] %}
select
    measure,
    state,
    '{{ level }}' as level,
    substr(unit::varchar, 2) as geoid,
    {{ "'crude' as dimension, '' as subgroup" if is_whole else 'dimension, subgroup' }},
    {%- for name in ['estimate', 'se', 'ci_lower', 'ci_upper'] %}
    least({{ name }} / 1e9, 1) as {{ name }},
    {{ 'least(adjusted_' ~ name ~ ' / 1e9, 1)' if is_whole else 'null' }} as adjusted_{{ name }},
    {%- endfor %}
    population
from {{ ref('block_summaries') }} as own
where unit {{ sign }} 1e15::bigint and own.dimension is {{ 'not' if not is_whole }} null
{{ 'union all' if is_whole or level == 'block' }}
{%- endfor %}
{%- endfor %}
