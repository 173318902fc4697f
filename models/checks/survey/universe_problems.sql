with measure_cells as (select * from {{ ref('measure_cells') }}),

county_cells as (select * from {{ ref('county_cells') }}),

study_facts as (select * from {{ ref('study_facts') }})

select
    study_facts.study_file as file,
    format(
        'The population files hold nobody of the ages and sex of the measure `{}`.',
        measure_cells.measure
    ) as cause,
    'Widen its `ages` or `sex`, or give the population of all adults.' as fix
from measure_cells
cross join study_facts
where cell in (select cell from county_cells where population > 0)
group by study_facts.study_file, measure_cells.measure
having max(measure_cells.share) = 0
