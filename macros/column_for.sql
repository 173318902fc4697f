{#- The survey files' own names for an item such as `sex`, which `item` gives in SQL. -#}
{% macro column_for(item) -%}
    (
        select array_to_string(list_sort(list(distinct told.names)), ', ')
        from {{ ref('survey_items') }} as told
        where told.item = {{ item }}
    )
{%- endmacro %}
