-- The probability that each area's rate exceeds a threshold, which is a proportion.
create macro chance_above(measure, level, threshold) as table
    with asked as (
        select
            case
                when threshold::double between 0 and 1 then threshold::double
                else error('The threshold is a proportion from 0 to 1: write 0.1 for 10%.')
            end as bar
    ),

    drawn as (
        select a.geoid, a.name, a.estimate, a.flags, unnest(a.draws) as rate
        from level_draws(measure, level) as a
    )

    select
        drawn.geoid,
        drawn.name,
        drawn.estimate,
        avg((drawn.rate > asked.bar)::int) as chance,
        drawn.flags
    from drawn
    cross join asked
    group by all
    order by chance desc, drawn.geoid asc;
