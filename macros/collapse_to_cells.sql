{#- Reads `responses`, `year_shares` and `cells`. `keys` tell one fit's records from another's. -#}
{% macro collapse_to_cells(keys) -%}
    with used as (
        select
            responses.* replace (responses.weight * year_shares.share as weight),
            cells.cell
        from responses
        inner join year_shares
            on
                responses.measure = year_shares.measure
                and responses.state = year_shares.state
                and responses.year is not distinct from year_shares.year
        inner join cells
            on
                responses.sex = cells.sex
                and responses.race = cells.race
                and greatest(least(responses.age_from // 5 - 4, 12), 0) = cells.age_group
        where responses.exclusion is null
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
