with covariates as (select * from {{ ref('stg_covariates') }}),

sources as (select * from {{ ref('covariate_sources') }})

select
    file,
    format('It gives different values of {} for {} {}.', covariate, min(level), min(geoid))
        as cause,
    'Keep one row for each area, from one year.' as fix
from covariates
where conflicting
group by file, covariate, length(geoid)
union all
select
    file,
    format('Poverty is {} in area {}, outside 0 to 1.', arg_min(value, geoid), min(geoid)),
    'Give it as a share, not a percentage, and leave missing values empty.'
from covariates
where covariate = 'poverty' and value not between 0 and 1
group by file
union all
select
    min(file),
    format(
        'No area with a value of {} is in the population files (its first is {}).',
        covariate, min(first_geoid)
    ),
    'Use a table of the same states, counties or tracts, with codes from the same census.'
from sources
group by covariate
having not bool_or(chosen)
