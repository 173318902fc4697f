{{ config(materialized='batched', meta={'batch_by': ['measure']}) }}

with measures as (
    select measure, is_log or is_incidence as has_log_link, is_log as has_risks
    from {{ ref('prediction_settings') }}
),

levels as (
    select measure, cell_group, factor, rank, list_avg(logits) as effect
    from {{ ref('level_logits') }}
    where {{ in_batch(['measure']) }}
),

risks as (
    select measure, sex, education, list_avg(draws) as effect from {{ ref('effects') }}
    where term = 'education' and sex is not null and {{ in_batch(['measure']) }}
),

-- With no factor in the model, everyone is of the last kind, whose levels are unknown.
people as (
    select
        rates.measure,
        measures.has_log_link,
        rates.cell,
        rates.share,
        kinds.kind,
        case
            when measures.has_risks then (kinds.income = 'unknown')::double
            else coalesce(mix.shares[kinds.kind], (kinds.kind = 30)::double)
        end as kind_share,
        if(measures.has_log_link, ln(rates.rate), {{ bounded_logit('rates.rate', 1e-12) }})
        + coalesce(education.effect, risks.effect, 0) + coalesce(income.effect, 0) as logit
    from {{ ref('cell_rates') }} as rates
    inner join measures using (measure)
    inner join {{ ref('banded_cells') }} as cells using (cell)
    left join {{ ref('measure_mix') }} as mix using (measure, cell)
    cross join {{ ref('kinds') }} as kinds
    left join levels as education
        on
            rates.measure = education.measure and cells.cell_group = education.cell_group
            and education.factor = 'education' and kinds.education_rank = education.rank
    left join levels as income
        on
            rates.measure = income.measure and cells.cell_group = income.cell_group
            and income.factor = 'income' and kinds.income_rank = income.rank
    left join risks
        on
            rates.measure = risks.measure and cells.sex = risks.sex
            and kinds.education = risks.education
),

by_cell as (
    select
        measure,
        has_log_link,
        cell,
        share,
        list(kind_share order by kind) as shares,
        list(logit order by kind) as logits
    from people
    group by all
)

select
    measure,
    struct_pack(
        cells := list(struct_pack(cell, share, shares, logits) order by cell),
        is_log := has_log_link
    ) as kinds
from by_cell
group by measure, has_log_link
