{{ config(materialized='batched', meta={'batch_by': ['measure']}) }}

-- depends_on: {{ ref('design_problems') }}

with totals as ({{ batch_of(ref('stratum_totals'), 'measure') }}),

coverage as (select * from {{ ref('coverage') }}),

measures as (select * from {{ ref('study_measures') }}),

placed as (
    select *, if(county is null, 'state', 'county') as level, coalesce(county, state) as geoid
    from totals
    union all
    select *, 'total' as level, 'total' as geoid
    from totals
    where county is null and state in (select geoid from coverage)
),

domains as (
    select
        measure,
        level,
        geoid,
        dimension,
        subgroup,
        sum(case_weight + other_weight order by stratum) as weight,
        sum(case_weight order by stratum) / weight as p
    from placed
    group by measure, level, geoid, dimension, subgroup
),

-- A PSU's linearised value is z = (1 - p) x its cases' weight - p x its others' weight. PSUs
-- outside the domain have z = 0, and still count in `stratum_psus`.
linearised as (
    select
        *,
        (1 - p) * case_weight - p * other_weight as sum_z,
        (1 - p) * (1 - p) * case_squares + p * p * other_squares as gross,
        gross - 2 * p * (1 - p) * products as sum_z2,
        case
            when stratum_psus > 1 then (stratum_psus * sum_z2 - sum_z * sum_z) / (stratum_psus - 1)
            when lonely_psu = 'adjust' then sum_z2
            else 0
        end as part
    from placed
    inner join domains using (measure, level, geoid, dimension, subgroup)
    inner join measures using (measure)
)

select
    measure,
    level,
    geoid,
    dimension,
    subgroup,
    sum(respondents)::int as respondents,
    p as estimate,
    (sum(psus) - count(*))::int as degrees_of_freedom,
    count(*) filter (stratum_psus = 1)::int as lonely_strata,
    -- Where the terms cancel, what is left is rounding.
    sum(if(part > 1e-12 * gross, part, 0) order by stratum) / (weight * weight)
    * if(lonely_psu = 'average', count(*) / nullif(count(*) - lonely_strata, 0), 1) as variance
from linearised
group by measure, level, geoid, dimension, subgroup, p, weight, lonely_psu
