with counts as (select * from {{ ref('population_counts') }}),

tables as (
    select
        state,
        county,
        level,
        file,
        source_table,
        family,
        all_ages,
        by_age,
        sex is not null as by_sex,
        race is not null as by_race,
        age_from,
        age_to,
        sum(population) as population
    from counts
    group by all
),

-- A small county may have nobody in P12J-O, and so no row of them.
marked as (
    select
        *,
        right(source_table, 1) >= 'J' and family in ('P12H-O', 'PCT12H-O') as beyond_white,
        family not in ('P12H-O', 'PCT12H-O')
        or bool_or(beyond_white) over (partition by county, level, family)
        or (
            bool_or(beyond_white) over (partition by state, level, family)
            and not bool_or(family = 'P12A-G') over (partition by county, level)
        ) as counts_everyone
    from tables
)

select * exclude (beyond_white) from marked
