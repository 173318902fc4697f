{% macro logit(share) -%}
    ln(({{ share }}) / (1 - ({{ share }})))
{%- endmacro %}


{% macro expit(logit) -%}
    (1 / (1 + exp(-({{ logit }}))))
{%- endmacro %}


{#- The ACS's small samples give shares of 0 and 1, which have no logit. `least` and `greatest`
    pass over a null, and would make it a bound. -#}
{% macro bounded_logit(share, least=0.01) -%}
    {%- set bounded = 'greatest(least(' ~ share ~ ', 1 - ' ~ least ~ '), ' ~ least ~ ')' -%}
    if(({{ share }}) is null, null, {{ logit(bounded) }})
{%- endmacro %}


{#- Raking, which reads two CTEs. `people` has an `area`, a `cell_group` and its `population`.
    `areas` has an `area`, the `leans` to start from, and lists of the shares to reach, `education`
    and `income`. Where one of these is null, that factor's leans stay as they are. -#}
{% macro rake_leans() -%}
    {%- set kinds = range(1, 31) | list %}
    {%- set by_education = kinds | batch(6) | list %}
    {%- set by_income = [] %}
    {%- for first in range(6) %}{% do by_income.append(kinds[first::6]) %}{% endfor %}
    with recursive groups as materialized (
        select people.*, group_mix.shares from people
        inner join group_mix using (cell_group)
    ),

    steps as (
        select area, education, income, leans, 0 as step from areas
        union all
        (
            with scaled as (
                select
                    groups.area,
                    groups.shares,
                    groups.population / list_dot_product(groups.shares, steps.leans) as scale
                from groups
                inner join steps using (area)
                where steps.step < 6
            ),

            -- People of each kind, over its lean. Whole numbers add up alike in any order.
            sums as (
                select
                    area,
                    [
                        {%- for kind in kinds %}
                        sum((1e6 * scale * shares[{{ kind }}])::bigint){{ ',' if not loop.last }}
                        {%- endfor %}
                    ]::double[] as unleaned
                from scaled
                group by area
            ),

            {%- for factor, before, level, levels in [
                ('education', 'steps inner join sums using (area)', '(kind + 5) // 6', by_education),
                ('income', 'to_education', '(kind - 1) % 6 + 1', by_income),
            ] %}

            by_{{ factor }} as materialized (
                select
                    *,
                    list_dot_product(unleaned, leans) as everyone,
                    [
                        {%- for members in levels %}
                        list_dot_product(
                            list_select(unleaned, {{ members }}), list_select(leans, {{ members }})
                        ){{ ',' if not loop.last }}
                        {%- endfor %}
                    ] as at_level
                from {{ before }}
            ),

            to_{{ factor }} as (
                select
                    area, education, income, step, unleaned,
                    list_transform(range(1, 31), lambda kind: leans[kind] * coalesce(
                        {{ factor }}[{{ level }}] * everyone / nullif(at_level[{{ level }}], 0), 1
                    )) as leans
                from by_{{ factor }}
            ){{ ',' if not loop.last }}
            {%- endfor %}

            select area, education, income, leans, step + 1 from to_income
        )
    )

    select area, leans from steps
    where step = 6
{%- endmacro %}
