{{ config(meta={'batch_by': ['measure']}) }}

-- depends_on: {{ ref('design_problems') }}

with totals as ({{ batch_of(ref('stratum_totals'), 'measure') }}),

coverage as (select * from {{ ref('coverage') }}),

measures as (select * from {{ ref('study_measures') }}),

frames as (select * from {{ ref('survey_frames') }}),

-- Strata lie within years, so a year's rate needs only its own, with their weights as they came.
dated as (
    select * replace (null::smallint as year), 0 as period from totals
    union all by name
    select
        totals.* replace (
            case_weight / share as case_weight, other_weight / share as other_weight,
            case_squares / share ^ 2 as case_squares, other_squares / share ^ 2 as other_squares,
            products / share ^ 2 as products
        ),
        year as period
    from totals
    inner join {{ ref('year_shares') }} using (measure, state, year)
    semi join {{ ref('survey_years') }} using (measure, year)
    where dimension = 'crude'
),

-- A local survey is no sample of its state.
placed as (
    select
        *,
        coalesce(area_level, if(county is null, 'state', 'county')) as level,
        coalesce(area, county, state) as geoid
    from dated
    where level != 'state' or state not in (select state from frames)
    union all
    select *, 'total' as level, 'total' as geoid
    from dated
    where
        coalesce(area, county) is null and state in (select geoid from coverage)
        and not exists (select 1 from frames where is_study is not true)
),

domains as (
    select
        measure,
        level,
        geoid,
        dimension,
        subgroup,
        period,
        sum(case_weight + other_weight order by stratum) as weight,
        sum(case_weight order by stratum) / weight as p
    from placed
    group by measure, level, geoid, dimension, subgroup, period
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
    inner join domains using (measure, level, geoid, dimension, subgroup, period)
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
    * if(lonely_psu = 'average', count(*) / nullif(count(*) - lonely_strata, 0), 1) as variance,
    year
from linearised
group by measure, level, geoid, dimension, subgroup, year, p, weight, lonely_psu
