{{ config(meta={'batch_by': ['measure']}) }}

with cell_logits as ({{ batch_of(ref('cell_logits'), 'measure') }}),

mix as ({{ batch_of(ref('measure_mix'), 'measure') }}),

places as (
    select measure, draws as place from {{ ref('effects') }}
    where term = 'mean_place' and {{ in_batch(['measure']) }}
),

level_draws as (
    select
        * exclude (logits),
        generate_subscripts(logits, 1) as draw,
        exp(unnest(logits)) as odds
    from {{ ref('level_logits') }}
    where {{ in_batch(['measure']) }}
),

group_draws as (
    select
        measure,
        cell_group,
        draw,
        list(odds order by rank) filter (factor = 'education') as education,
        list(odds order by rank) filter (factor = 'income') as income
    from level_draws
    group by all
),

cell_draws as (
    select
        measure,
        cell,
        banded.cell_group,
        mix.shares,
        generate_subscripts(cell_logits.logits, 1) as draw,
        unnest(cell_logits.logits) as logit,
        unnest(places.place) as place
    from cell_logits
    inner join places using (measure)
    inner join mix using (measure, cell)
    inner join {{ ref('banded_cells') }} as banded using (cell)
),

-- A cell's rate is the mean of its kinds', in a place like the respondents' own.
rates as (
    select
        measure,
        cell,
        draw,
        place,
        exp(-logit - place) as against,
        0
        {%- for kind in range(30) %}
        + shares[{{ kind + 1 }}]
        / (1 + against / education[{{ kind // 6 + 1 }}] / income[{{ kind % 6 + 1 }}])
        {%- endfor %} as rate
    from cell_draws
    inner join group_draws using (measure, cell_group, draw)
),

mixed as (
    select measure, cell, list({{ bounded_logit('rate', 1e-12) }} - place order by draw) as logits
    from rates
    group by all
)

select cell_logits.* replace (coalesce(mixed.logits, cell_logits.logits) as logits)
from cell_logits
left join mixed using (measure, cell)
