{#- The weight of one or two records would help to find them in the survey. -#}
{% macro count_left_out() -%}
    count(*) as records,
    case
        when count(*) >= (select least(3, min_respondents) from {{ ref('study_facts') }})
            then coalesce(fsum(weight order by weight), 0)
    end as weight
{%- endmacro %}
