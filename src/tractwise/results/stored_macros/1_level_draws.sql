-- The draws of every area of a level. An unknown measure or level is an error.
create macro level_draws(measure, level) as table
-- Arguments are read where no table is in scope, or a caller's column could be taken for ours.
    with asked as (select measure::varchar as asked_measure, level::varchar as asked_level),

    stored as (
        select distinct d.measure as measure_name, d.level as level_name from area_draws as d
    ),

    known as (
        select
            list(distinct measure_name) as measure_names,
            list(distinct level_name) filter (measure_name = asked_measure) as level_names
        from stored
        cross join asked
    ),

    -- Both keys come out of the check, or the planner could find no rows and never run it.
    checked as (
        select
            case
                when level_names is null
                    then error(concat(
                        'There is no measure `', asked_measure, '`. Choose from ',
                        array_to_string(list_sort(measure_names), ', '), '.'
                    ))
                when not coalesce(list_contains(level_names, asked_level), false)
                    then error(concat(
                        'No draws are stored for the level `', asked_level, '`. Choose from ',
                        array_to_string(list_sort(level_names), ', '), '.'
                    ))
                else [asked_measure, asked_level]
            end as keys
        from asked
        cross join known
    )

    select d.geoid, e.name, d.population, e.estimate, e.flags, d.draws, d.population_draws
    from checked
    inner join area_draws as d on checked.keys[1] = d.measure and checked.keys[2] = d.level
    inner join estimates as e on d.measure = e.measure and d.level = e.level and d.geoid = e.geoid;
