with given as (select * from {{ ref('stg_education') }}),

known as (select * from {{ ref('area_education') }}),

units as (select * from {{ ref('population_units') }}),

problems as (
    select
        1 as precedence,
        file,
        min(format('It gives different counts by education for {} {}.', level, geoid)) as cause,
        'Keep one row for each area, sex and education, from one year.' as fix
    from given
    where conflicting
    group by file
    union all
    select
        2,
        min(file),
        'The education tables do not count both men and women.',
        'Give the counts of each sex, as ACS table B15002 does.'
    from given
    having count(*) > 0 and count(distinct sex) filter (population > 0) < 2
    union all
    select
        3,
        min(file),
        format(
            'No area with counts by education is in the population files (its first is {}).',
            min(geoid)
        ),
        if(
            bool_and(level = 'zcta'),
            'Give the population by ZCTA, or list an areas table with a `zcta` column.',
            'Use a table of the same states, counties or tracts, with codes from the same census.'
        )
    from given
    having
        count(*) > 0
        and not exists (select 1 from known where geoid in (select state from units))
)

select file, cause, fix from problems
qualify precedence = min(precedence) over ()
