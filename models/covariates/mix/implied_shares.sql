with covariates as (
    select * from {{ chosen_covariates() }}
),

-- A median in an open range, such as 250,000+, is no value for a slope, but it places the area.
medians as (
    select level, geoid, min(median) as median
    from (
        select level, geoid, value as median from covariates
        where covariate = 'median_income'
        union all
        select level, geoid, estimate from {{ ref('stg_acs') }}
        where source_table = 'B19013'
    ) as given
    where median > 0
    group by all
),

poverty as (
    select level, geoid, value as poverty, weight from covariates
    where covariate = 'poverty'
),

cuts as (
    select rank as cut, under_dollars from {{ ref('factor_levels') }}
    where under_dollars is not null
),

-- Incomes are lognormal about the median, with a log SD of 0.9. The logit of the normal's share
-- below z is within 0.01 of 1.5976 z + 0.0706 z^3 over the range that the bounds leave.
logits as (
    select
        *,
        ln(under_dollars / median) / 0.9 as z,
        {{ bounded_logit(expit('1.5976 * z + 0.0706 * z * z * z'), 0.005) }} as by_median,
        {{ bounded_logit('poverty') }} as by_poverty
    from medians
    full join poverty using (level, geoid)
    cross join cuts
),

-- Poverty is put on the medians' scale, so that it can stand alone where an area has no median.
gaps as (
    select cut, coalesce(avg((by_median - by_poverty)::decimal(38, 12)), 0)::double as gap
    from logits
    group by cut
),

combined as (
    select
        logits.*,
        by_poverty + gap as by_poverty_alone,
        -- Poverty says more than the median can of the two lowest levels.
        coalesce(
            if(cut <= 2, (by_median + by_poverty_alone) / 2, null), by_median, by_poverty_alone
        ) as logit
    from logits
    inner join gaps using (cut)
)

select
    'income' as factor,
    level,
    geoid,
    cut,
    {{ expit('logit') }} as share,
    0.77 * weight as adults,  -- the national share of people who are adults
    concat_ws(
        ' and ',
        if(count(median) over () > 0, 'median income', null),
        if(count(poverty) over () > 0, 'poverty', null)
    ) as source
from combined
