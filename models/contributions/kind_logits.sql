{{ config(meta={'batch_by': ['measure']}) }}

with effects as (
    select measure, parameter, age, sex, race, education, income, list_avg(draws) as effect
    from {{ ref('effects') }}
    where coalesce(education, income) is not null and {{ in_batch(['measure']) }}
),

-- With no factor in the model, everyone is of the last kind, whose levels are unknown. Incidence
-- fits each class as its first cell.
people as (
    select
        rates.*,
        measures.is_log,
        measures.is_incidence,
        cells.sex,
        kinds.kind,
        kinds.education,
        kinds.income,
        if(measures.is_incidence and cells.age_from < 45, '18-24', cells.age_band) as age,
        if(measures.is_incidence and cells.race != 'white', 'black', cells.race) as race,
        case
            when measures.is_log then (kinds.income = 'unknown')::double
            else coalesce(mix.shares[kinds.kind], (kinds.kind = 30)::double)
        end as kind_share
    from {{ ref('cell_rates') }} as rates
    inner join {{ ref('prediction_settings') }} as measures using (measure)
    inner join {{ ref('banded_cells') }} as cells using (cell)
    left join {{ ref('measure_mix') }} as mix using (measure, cell)
    cross join {{ ref('kinds') }} as kinds
),

shifted as (
    select people.*, coalesce(sum(effects.effect order by effects.parameter), 0) as effect
    from people
    left join effects
        on
            people.measure = effects.measure
            {%- for label in ['age', 'sex', 'race', 'education', 'income'] %}
            and people.{{ label }} = coalesce(effects.{{ label }}, people.{{ label }})
            {%- endfor %}
    group by all
),

-- The odds of a new case are those of having the disease times the share that is new, so a kind's
-- effect carries over. A class's rate is already the mean of its kinds'.
by_cell as (
    select
        measure,
        is_log,
        cell,
        share,
        list(kind_share order by kind) as shares,
        list(effect order by kind) as effects,
        if(is_log, ln(rate), {{ bounded_logit('rate', 1e-12) }})
        - if(is_incidence, ln(sum(kind_share * exp(effect) order by kind)), 0) as logit
    from shifted
    group by measure, is_log, is_incidence, cell, share, rate
)

select
    measure,
    struct_pack(
        cells := list(
            struct_pack(
                cell, share, shares, logits := list_transform(effects, lambda own: logit + own)
            )
            order by cell
        ),
        is_log
    ) as kinds
from by_cell
group by measure, is_log
