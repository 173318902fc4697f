with variances as (select * from {{ ref('direct_variances') }}),

sized as (
    select
        * exclude (variance),
        sqrt(variance) as se,
        estimate in (0, 1) as is_unanimous,
        respondents * variance / nullif(estimate * (1 - estimate), 0) as design_effect,
        respondents / greatest(design_effect, 1) as capped_size,
        -- Korn and Graubard shrink the effective size where degrees of freedom are few. NCHS
        -- caps it at the number of respondents, and uses that number for a rate of 0 or 1.
        case
            when is_unanimous then respondents
            when degrees_of_freedom = 0 then 0
            when design_effect = 0 then respondents
            else respondents * least(1, pow(
                t_quantile(0.975, respondents - 1) / t_quantile(0.975, degrees_of_freedom), 2
            ) / design_effect)
        end as trials,
        trials * estimate as events
    from variances
),

intervals as (
    select
        *,
        if(is_unanimous or se is not null, capped_size, null) as effective_size,
        if(events = 0, 0, beta_quantile(0.025, events, trials - events + 1)) as ci_lower,
        if(events = trials, 1, beta_quantile(0.975, events + 1, trials - events)) as ci_upper,
        ci_upper - ci_lower as width
    from sized
)

select
    measure,
    level,
    geoid,
    dimension,
    subgroup,
    respondents,
    estimate,
    se,
    ci_lower,
    ci_upper,
    design_effect,
    effective_size,
    degrees_of_freedom,
    -- NCHS Data Presentation Standards for Proportions, 2017. A rate of 0 has no relative width.
    case
        when effective_size < 30 or width >= 0.3 then 'suppress'
        when estimate > 0 and width > 0.05 and width > 1.3 * estimate then 'suppress'
        when is_unanimous or degrees_of_freedom < 8 then 'review'
        else 'present'
    end as reliability,
    lonely_strata,
    year
from intervals
