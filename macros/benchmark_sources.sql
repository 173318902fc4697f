{#- The total of a local survey is the direct rate of its own counties. -#}
{% macro benchmark_sources() -%}
    with states as (
        select geoid as state, share from {{ ref('coverage') }}
        where level = 'state'
    ),

    sources as (
        select state, 'state' as level, state as geoid from states
        anti join {{ ref('survey_frames') }} using (state)
        where share = 1
        union all
        select state, 'total', 'total' from {{ ref('survey_frames') }}
        where is_study and (select count(*) from states) = 1
    )

    select measure, sources.* from {{ ref('study_measures') }}
    cross join sources
    where benchmark is not null and model != 'incidence'
{%- endmacro %}
