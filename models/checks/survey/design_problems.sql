with design as (select * from {{ ref('survey_design') }}),

measures as (select * from {{ ref('study_measures') }})

select
    file,
    format(
        'Strata with only one PSU: {:,}, the first in state {}. `lonely_psu` is `fail`.',
        count(distinct stratum), min(state)
    ) as cause,
    'Merge those strata with others, or set `lonely_psu: adjust`.' as fix
from design
where stratum_psus = 1 and 'fail' in (select lonely_psu from measures)
group by file
