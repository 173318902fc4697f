{% macro age_band(age) -%}
    case
        when {{ age }} < 25 then '18-24'
        when {{ age }} < 45 then '25-44'
        when {{ age }} < 65 then '45-64'
        when {{ age }} >= 65 then '65+'
    end
{%- endmacro %}


{% macro age_label(age_from, age_to) -%}
    {{ age_from }} || if({{ age_to }} = 120, '+', '-' || {{ age_to }})
{%- endmacro %}
