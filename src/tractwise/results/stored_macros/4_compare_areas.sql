-- One area or set of areas against another: the difference and the ratio, with 95% intervals.
create macro compare_areas(measure, level, geoids, other_geoids, other_level := null) as table
    with one as (select * from combined_draws(measure, level, geoids)),

    other as (select * from combined_draws(measure, coalesce(other_level, level), other_geoids)),

    compared as (
        select
            sum(one.cases) / sum(one.people) as estimate,
            sum(other.cases) / sum(other.people) as other_estimate,
            quantile_cont(one.rate - other.rate, [0.025, 0.975]) as differences,
            quantile_cont(one.rate / other.rate, [0.025, 0.975]) as ratios,
            avg((one.rate > other.rate)::int) as chance_higher
        from one
        full join other on one.draw = other.draw
    )

    select
        estimate,
        other_estimate,
        estimate - other_estimate as difference,
        differences[1] as difference_ci_lower,
        differences[2] as difference_ci_upper,
        estimate / other_estimate as ratio,
        ratios[1] as ratio_ci_lower,
        ratios[2] as ratio_ci_upper,
        chance_higher
    from compared;
