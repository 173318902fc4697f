-- The people, cases and rate of a set of areas in each draw. An unknown area is an error.
create macro combined_draws(measure, level, geoids) as table
    with listed as (
        select
            case
                when typeof(geoids) like '%]' then try_cast(geoids as varchar[])
                else [geoids::varchar]
            end as codes
    ),

    wanted as (
        select distinct
            unnest(case when len(codes) > 0 then codes else error('The list is empty.') end) as code
        from listed
    ),

    chosen as (
        select
            areas.population,
            areas.population_draws,
            case
                when areas.geoid is not null then areas.draws
                else error(concat(
                    'That level has no area `', coalesce(wanted.code, 'null'), '` with people ',
                    'in the measure''s universe. Codes are text, with their leading zeros.'
                ))
            end as rates
        from wanted
        left join level_draws(measure, level) as areas on wanted.code = areas.geoid
    ),

    drawn as (
        select
            population,
            unnest(range(1, len(rates) + 1)) as draw,
            unnest(rates)::double as area_rate,
            unnest(population_draws)::double as at_risk
        from chosen
    )

    select
        draw,
        count(*) as areas,
        sum(coalesce(at_risk, population)) as people,
        sum(coalesce(at_risk, population) * area_rate) as cases,
        sum(coalesce(at_risk, population) * area_rate) / sum(coalesce(at_risk, population)) as rate
    from drawn
    group by draw;
