with pairs as (select * from {{ ref('compared_rates') }}),

-- Tied rates share the mean of their first and last ranks. `position` fixes the order of every sum.
ranked as (
    select
        *,
        row_number() over (comparing order by geoid, subgroup, fold) as position,
        (rank() over (comparing order by modelled) + count(*) over (comparing order by modelled))
        / 2 as modelled_rank,
        (rank() over (comparing order by direct) + count(*) over (comparing order by direct))
        / 2 as direct_rank
    from pairs
    window comparing as (partition by measure, level, comparison)
),

weighted_means as (
    select
        measure,
        level,
        comparison,
        sum(respondents * modelled order by position) / sum(respondents) as modelled_centre,
        sum(respondents * direct order by position) / sum(respondents) as direct_centre,
        -- Among one area's folds alone, a high held-out rate only means a low training rate.
        count(distinct concat(geoid, ' ', subgroup)) > 1
        and min(modelled) < max(modelled) and min(direct) < max(direct) as both_vary
    from ranked
    group by all
),

centred as (
    select *, modelled - modelled_centre as x, direct - direct_centre as y
    from ranked
    inner join weighted_means using (measure, level, comparison)
)

select
    measure,
    level,
    comparison,
    count(distinct geoid)::int as areas,
    count(*)::int as pairs,
    avg(modelled order by position) as mean_modelled,
    avg(direct order by position) as mean_direct,
    if(both_vary, corr(modelled, direct order by position), null) as pearson,
    if(both_vary, sum(respondents * x * y order by position) / sqrt(
        sum(respondents * x * x order by position) * sum(respondents * y * y order by position)
    ), null) as weighted_pearson,
    if(both_vary, corr(modelled_rank, direct_rank order by position), null) as spearman,
    if(both_vary, 2 * covar_pop(modelled, direct order by position) / (
        var_pop(modelled order by position) + var_pop(direct order by position)
        + pow(mean_modelled - mean_direct, 2)
    ), null) as concordance,
    avg(pow(modelled - direct, 2) order by position) as mean_squared_error,
    avg(abs(modelled - direct) order by position) as mean_absolute_difference
from centred
group by measure, level, comparison, both_vary
