{#- A line of an ACS table is named after the table, and is used only if `predictors` names it.
    So is a plain table's column of row numbers, margins of error or the like. -#}
{% macro only_if_named() -%}
    coalesce(starts_with(covariate, source_table || '_') or source_table = 'plain, if named', false)
{%- endmacro %}


{% macro is_predictor(covariate) -%}
    coalesce(list_contains(predictors, {{ covariate }}), {{ covariate }} != 'group_quarters')
{%- endmacro %}


{% macro chosen_covariates() -%}
    (
        select * from {{ ref('stg_covariates') }}
        semi join (from {{ ref('covariate_sources') }} where chosen) using (covariate, kind)
    )
{%- endmacro %}
