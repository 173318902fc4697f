-- Each area's change from one survey year to another, with its 95% interval, from joint draws.
create macro change_between(measure, level, year, later_year) as table
-- Arguments are read where no table is in scope, or a caller's column could be taken for ours.
    with asked as (
        select
            measure::varchar as asked_measure,
            level::varchar as asked_level,
            year::double as asked_from,
            later_year::double as asked_to
    ),

    stored as (
        select distinct d.measure as measure_name, d.level as level_name, d.year as year_number
        from yearly_draws as d
    ),

    known as (
        select
            list(distinct measure_name) as measure_names,
            list(distinct level_name) filter (measure_name = asked_measure) as level_names,
            list(distinct year_number) filter (measure_name = asked_measure) as year_numbers
        from stored
        cross join asked
    ),

    -- Every key comes out of the check, or the planner could find no rows and never run it.
    checked as (
        select
            case
                when level_names is null
                    then error(concat(
                        'No yearly rates are stored for `', asked_measure, '`. ',
                        coalesce(
                            'Choose from ' || array_to_string(list_sort(measure_names), ', '),
                            'Set `by_year: true` and build again'
                        ), '.'
                    ))
                when not coalesce(list_contains(level_names, asked_level), false)
                    then error(concat(
                        'No yearly draws are stored for the level `', asked_level,
                        '`. Choose from ', array_to_string(list_sort(level_names), ', '), '.'
                    ))
                when
                    not coalesce(
                        list_contains(year_numbers, asked_from) and asked_from < asked_to
                        and list_contains(year_numbers, asked_to), false
                    )
                    then error(concat(
                        'Give an earlier and then a later year, from ',
                        array_to_string(list_sort(year_numbers), ', '), '.'
                    ))
                else [asked_measure, asked_level, asked_from::int::varchar, asked_to::int::varchar]
            end as keys
        from asked
        cross join known
    ),

    two_years as (
        select
            e.geoid, e.name, e.estimate, e.flags, d.draws, e.year::varchar = c.keys[4] as is_later
        from checked as c
        inner join yearly_draws as d
            on
                c.keys[1] = d.measure and c.keys[2] = d.level
                and (d.year::varchar = c.keys[3] or d.year::varchar = c.keys[4])
        inner join yearly_estimates as e
            on d.measure = e.measure and d.level = e.level and d.geoid = e.geoid and d.year = e.year
    ),

    crossed as (
        select string_agg(b.year || ': ' || b.reason, '; ' order by b.year) as reasons
        from year_breaks as b
        inner join asked
            on b.measure = asked_measure and b.year > asked_from and b.year <= asked_to
    ),

    paired as (
        select
            one.geoid,
            one.name,
            one.estimate,
            other.estimate as later_estimate,
            list_sort(list_distinct(list_filter(
                string_split(one.flags || '; ' || other.flags, '; '),
                lambda flag: flag != '' and not starts_with(flag, 'not comparable')
            ))) as flags,
            unnest(other.draws)::double - unnest(one.draws)::double as change
        from two_years as one
        inner join two_years as other on one.geoid = other.geoid
        where other.is_later and not one.is_later
    )

    select
        paired.geoid,
        paired.name,
        paired.estimate,
        paired.later_estimate,
        paired.later_estimate - paired.estimate as difference,
        quantile_cont(paired.change, 0.025) as difference_ci_lower,
        quantile_cont(paired.change, 0.975) as difference_ci_upper,
        avg((paired.change > 0)::int) as chance_higher,
        crossed.reasons is null as comparable,
        crossed.reasons as breaks,
        array_to_string(paired.flags, '; ') as flags
    from paired
    cross join crossed
    group by all
    order by paired.geoid;
