{#- A kind of table, with the population's codes for renamed counties and tracts. -#}
{% macro in_population_codes(kind) -%}
    -- depends_on: {{ ref('vintage_problems') }}
    select given.* replace (coalesce(recodings.used || given.geoid[12:], given.geoid) as geoid)
    from {{ source('files', kind) }} as given
    left join {{ ref('recodings') }} as recodings
        on
            given.file = recodings.file
            and if(given.level = 'zcta', null, left(given.geoid, 11)) = recodings.given
{%- endmacro %}


{% macro connecticut_system(code) -%}
    case
        when left({{ code }}, 5) between '09001' and '09015' then 'counties'
        when left({{ code }}, 5) between '09110' and '09190' then 'planning regions'
    end
{%- endmacro %}


{% macro first_of(codes) -%}
    array_to_string(list_sort({{ codes }})[:5], ', ') || if(len({{ codes }}) > 5, ' and others', '')
{%- endmacro %}


{% macro first_and_last_file() -%}
    if(min(file) = max(file), min(file), min(file) || ', ' || max(file))
{%- endmacro %}
