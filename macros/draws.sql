{% macro sum_draws(draws, order_by) -%}
    list_reduce(
        list({{ draws }} order by {{ order_by }}),
        lambda total, part: list_transform(list_zip(total, part), lambda pair: pair[1] + pair[2])
    )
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
        hold_cells(list(struct_pack(cell, share, standard_share, logits)), is_log) as held
    from {{ ref('mixed_logits') }}
    inner join {{ ref('prediction_settings') }} using (measure)
    where
        {{ measures }} and {{ in_batch(['measure']) }}
        and (state is null or {{ in_batch(['state']) }})
    group by measure, state, is_log
{%- endmacro %}


{% macro held_mix() -%}
    select measure, hold_mix(cells.cells, levels.levels, places.draws) as held
    from (
        select measure, list(struct_pack(cell, shares, logits)) as cells
        from {{ ref('cell_logits') }}
        inner join {{ ref('measure_mix') }} using (measure, cell)
        where {{ in_batch(['measure']) }}
        group by measure
    ) as cells
    inner join (
        select measure, list(struct_pack(factor, cell_group, rank, logits)) as levels
        from {{ ref('level_logits') }}
        where {{ in_batch(['measure']) }}
        group by measure
    ) as levels using (measure)
    inner join (select * from {{ ref('effects') }} where term = 'mean_place') as places
        using (measure)
{%- endmacro %}
