{#- Reads `area_counties` and `answer_areas`. -#}
{% macro placed_in_areas(rows) -%}
    select {{ rows }}.*, level, geoid from {{ rows }}
    inner join (select area_key, level, geoid from answer_areas) as own using (area_key)
    union all
    -- Within a county nobody else is placed, so only areas made of whole counties have a count.
    select {{ rows }}.*, level, geoid from {{ rows }}
    inner join area_counties using (county)
    where
        is_countable and level not in ('state', 'total')
        and level not in (select level from answer_areas)
    union all
    select *, unnest(['state', 'total']), unnest([state, 'total']) from {{ rows }}
    where state in (select state from area_counties)
{%- endmacro %}


{% macro row_flags(rates) -%}
    -- Raked cells add up to a whole count only to within rounding.
    case when {{ rates }}.population < 49.999 then 'fewer than 50 adults' end,
    case when {{ rates }}.se > 0.3 * {{ rates }}.estimate then 'wide interval' end
{%- endmacro %}


{#- Where everyone is a case, a weighted mean can round to just over 1. More than that is a fault,
    and is left for the tests to find. -#}
{% macro at_most_one() -%}
    * replace (
        if(estimate between 1 and 1.000001, 1, estimate) as estimate,
        if(ci_lower between 1 and 1.000001, 1, ci_lower) as ci_lower,
        if(ci_upper between 1 and 1.000001, 1, ci_upper) as ci_upper
    )
{%- endmacro %}
