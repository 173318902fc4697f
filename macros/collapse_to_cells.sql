{#- Reads `responses`, `year_shares` and `cells`. `keys` tell one fit's records from another's. -#}
{% macro collapse_to_cells(keys) -%}
    with used as (
        select
            responses.* replace (responses.weight * year_shares.share as weight),
            cells.cell
        from responses
        inner join year_shares using (measure, state)
        inner join cells using (sex, race)
        where
            responses.exclusion is null and responses.year is not distinct from year_shares.year
            and greatest(least(responses.age_from // 5 - 4, 12), 0) = cells.age_group
    ),

    mean_weights as (
        select {{ keys }}, state, favg(weight order by weight) as mean_weight
        from used
        group by all
    ),

    rescaled as (
        select used.* replace (used.weight / mean_weights.mean_weight as weight)
        from used
        inner join mean_weights using ({{ keys }}, state)
    )

    select
        {{ keys }},
        state,
        county,
        residence,
        year,
        stratum,
        cell,
        education,
        income,
        is_case,
        newness,
        count(*) as respondents,
        sum({{ exact('weight') }}) as weight,
        sum({{ exact('weight * weight') }}) as squared_weight
    from rescaled
    group by all
{%- endmacro %}
