{#- True for the rows of the batch being built, and for every row outside a batched build. -#}
{% macro in_batch(keys) -%}
    true
    {%- if 'measure' in keys %}
        and measure = coalesce(getvariable('measure'), measure)
        and coalesce(list_contains(getvariable('measures')::varchar[], measure), true)
    {%- endif %}
    {%- if 'state' in keys %}
        and state >= coalesce(getvariable('first_state'), '')
        and state <= coalesce(getvariable('last_state'), '~')
    {%- endif %}
{%- endmacro %}


{% macro batch_of(relation) -%}
    select * from {{ relation }} where {{ in_batch(varargs).split() | join(' ') }}
{%- endmacro %}
