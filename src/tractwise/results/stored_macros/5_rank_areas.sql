-- Each area's rank by its rate, from 1 for the highest, with the rank's 95% interval.
create macro rank_areas(measure, level, prefix := '') as table
    with asked as (select prefix::varchar as asked_prefix),

    marked as (
        select a.*, coalesce(starts_with(a.geoid, asked.asked_prefix), false) as is_wanted
        from level_draws(measure, level) as a
        cross join asked
    ),

    areas as (
        select * from marked
        where case
            when (select bool_or(m.is_wanted) from marked as m) then is_wanted
            else error('No area of that level has a code with that prefix.')
        end
    ),

    drawn as (
        select geoid, unnest(range(len(draws))) as draw, unnest(draws) as rate from areas
    ),

    ranked as (
        select geoid, rank() over (partition by draw order by rate desc) as place from drawn
    ),

    summaries as (
        select geoid, quantile_disc(place, [0.025, 0.975]) as places from ranked
        group by geoid
    )

    select
        areas.geoid,
        areas.name,
        areas.estimate,
        rank() over (order by areas.estimate desc) as rank,
        summaries.places[1] as rank_ci_lower,
        summaries.places[2] as rank_ci_upper,
        areas.flags
    from areas
    inner join summaries on areas.geoid = summaries.geoid
    order by rank, areas.geoid;
