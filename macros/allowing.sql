{#- `rows` has a file, a cause and a fix. They stop the build unless the study allows `name`. -#}
{% macro unless_allowed(name, rows) -%}
    select file, cause, fix || ' To go on as it is, set `allow: [{{ name }}]`.' as fix
    from {{ rows }}
    where not (select list_contains(allow, '{{ name }}') from {{ ref('study_facts') }})
{%- endmacro %}
