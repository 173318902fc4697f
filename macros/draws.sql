{#- Lists of draws are summed a position at a time, in a fixed order, so that no order of rows can
    change the last digits. A list of one brings the rows in: DuckDB can fail to plan an aggregate
    inside a lambda. -#}
{% macro sum_draws(draws, order_by) -%}
    list_transform([list({{ draws }} order by {{ order_by }})], lambda lists: list_transform(
        range(1, len(lists[1]) + 1),
        lambda nth: list_sum(list_transform(lists, lambda one: one[nth]))
    ))[1]
{%- endmacro %}


{% macro mean_draws(draws, weight, order_by) -%}
    list_transform(
        [struct_pack(
            lists := list({{ draws }} order by {{ order_by }}),
            weights := list({{ weight }} order by {{ order_by }}),
            total := sum({{ weight }} order by {{ order_by }})
        )],
        lambda gathered: if(len(gathered.lists) = 1, gathered.lists[1]::double[], list_transform(
            range(1, len(gathered.lists[1]) + 1),
            lambda nth: list_dot_product(
                gathered.weights, list_transform(gathered.lists, lambda one: one[nth]::double)
            ) / gathered.total
        ))
    )[1]
{%- endmacro %}


{% macro summarise(draws) -%}
    list_avg({{ draws }}) as estimate,
    {{ spread(draws) }}
{%- endmacro %}


{% macro spread(draws) -%}
    list_stddev_samp({{ draws }}) as se,
    unnest(struct_pack(
        ci_lower := list_aggregate({{ draws }}, 'quantile_cont', [0.025, 0.975])[1],
        ci_upper := list_aggregate({{ draws }}, 'quantile_cont', [0.025, 0.975])[2]
    ))
{%- endmacro %}


{% macro held_cells(measures='true') -%}
    select
        measure,
        state,
        struct_pack(cells := list(struct_pack(cell, share, standard_share, logits)), is_log) as held
    from {{ ref('mixed_logits') }}
    inner join {{ ref('prediction_settings') }} using (measure)
    where
        {{ measures }} and {{ in_batch(['measure']) }}
        and (state is null or {{ in_batch(['state']) }})
    group by measure, state, is_log
{%- endmacro %}
