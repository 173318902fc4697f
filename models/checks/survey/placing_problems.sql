{%- for kind in ['unknown_counties', 'unknown_years'] %}
{{ 'union all' if not loop.first }}
{{ unless_allowed(kind, ref('misplaced_records')) }} and kind = '{{ kind }}'
{%- endfor %}
