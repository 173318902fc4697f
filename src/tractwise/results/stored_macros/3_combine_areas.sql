-- The rate of a set of areas taken together, with its 95% interval.
create macro combine_areas(measure, level, geoids) as table
    select
        max(d.areas) as areas,
        avg(d.people) as population,
        avg(d.cases) as cases,
        avg(d.cases) / avg(d.people) as estimate,
        stddev_samp(d.rate) as se,
        quantile_cont(d.rate, 0.025) as ci_lower,
        quantile_cont(d.rate, 0.975) as ci_upper
    from combined_draws(measure, level, geoids) as d;
