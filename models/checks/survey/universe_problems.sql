with measure_cells as (select * from {{ ref('measure_cells') }}),

county_cells as (select * from {{ ref('county_cells') }}),

build_facts as (select * from {{ ref('build_facts') }})

select
    build_facts.study_file as file,
    format(
        'The population files hold nobody of the ages and sex of the measure `{}`.',
        measure_cells.measure
    ) as cause,
    'Widen its `ages` or `sex`, or give the population of all adults.' as fix
from measure_cells
cross join build_facts
where
    measure_cells.cell in (
        select county_cells.cell from county_cells
        where county_cells.population > 0
    )
group by build_facts.study_file, measure_cells.measure
having max(measure_cells.share) = 0
