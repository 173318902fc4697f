{#- Reads `responses`, `year_shares` and `answer_cells`.
    `keys` tell one fit's records from another's. -#}
{% macro collapse_to_cells(keys) -%}
    with used as (
        select
            responses.* replace (responses.weight * year_shares.share as weight),
            answer_cells.cell,
            answer_cells.share
        from responses
        inner join year_shares using (measure, state)
        inner join answer_cells using (age_from, age_to, sex, race)
        where responses.exclusion is null and responses.year is not distinct from year_shares.year
    ),

    mean_weights as (
        select
            {{ keys }}, state,
            favg(weight * share order by weight, share) * (count(*) / sum(share)) as mean_weight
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
        sum(share) as respondents,
        sum({{ exact('weight * share') }}) as weight,
        sum({{ exact('weight * weight * share') }}) as squared_weight,
        area_key
    from rescaled
    group by all
{%- endmacro %}
