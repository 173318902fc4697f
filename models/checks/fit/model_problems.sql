with measures as (select * from {{ ref('study_measures') }}),

study_facts as (select * from {{ ref('study_facts') }}),

education as (select * from {{ ref('stratum_education') }})

select
    study_facts.study_file as file,
    format(
        'The measure `{}` uses `relative_risk`, which needs education by area. No file gives it.',
        measures.measure
    ) as cause,
    'List ACS table B15002 or B15003 under `covariates`, or a table of area, education and '
    || 'population.' as fix
from measures
cross join study_facts
where measures.model = 'relative_risk' and not exists (select 1 from education)
