with areas as (select * from {{ ref('area_contributions') }}),

listed as (
    select
        measure,
        level,
        geoid,
        unnest(['age', 'sex', 'race', 'education', 'income', 'place']) as factor,
        unnest([age, sex, race, education, income, place + remainder]) as contribution,
        from_survey
    from areas
)

-- Parts are summed in single precision. Adding 0 turns a negative zero into a plain one.
select
    measure,
    level,
    geoid,
    factor,
    round(contribution, 7) + 0 as contribution,
    if(factor = 'place', round(from_survey, 7) + 0, 0) as from_survey
from listed
