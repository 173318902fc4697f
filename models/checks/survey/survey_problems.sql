-- A missing table is told before the records that it would leave unusable.
-- depends_on: {{ ref('model_problems') }}
-- depends_on: {{ ref('placing_problems') }}
-- depends_on: {{ ref('question_problems') }}
-- depends_on: {{ ref('repeat_problems') }}
-- depends_on: {{ ref('universe_problems') }}
-- depends_on: {{ ref('weight_problems') }}
with questions as (select * from {{ ref('questions') }}),

responses as (select * from {{ ref('responses') }}),

coverage as (select * from {{ ref('coverage') }}),

input_tables as (select * from {{ ref('input_tables') }}),

use as (
    select
        measure,
        min(file) as file,
        mode(exclusion) as commonest_exclusion,
        count(*) filter (exclusion is null) as used,
        count(newness) filter (exclusion is null) as onsets,
        mode(onset_exclusion order by onset_exclusion) as commonest_onset_exclusion,
        list_sort(list(distinct state) filter (exclusion is null)) as states
    from responses
    where measure in (select measure from questions where is_asked)
    group by measure
),

study_area as (
    select list(geoid order by geoid) as states from coverage
    where level = 'state'
)

select file, 'It holds no records.' as cause, 'Export it again.' as fix
from input_tables
where kind = 'survey' and row_count = 0 and role = 'survey'
union all
select
    file,
    format(
        'No record can be used for the measure `{}`. The commonest reason is: {}.',
        measure, commonest_exclusion
    ),
    if(
        commonest_exclusion = 'no state' and (select count(metro) from responses) > 0,
        'Under `geography`, list the Census Bureau''s delineation file (List 1).',
        'Check the measure and the file''s codes against that year''s codebook.'
    )
from use
where used = 0
union all
-- So few say nothing of any area, and the fitted rate would give their answers away.
select
    use.file,
    format('Fewer than 10 records can be used for the measure `{}`.', use.measure),
    'Check the measure against the codebook, widen it, or pool more years.'
from use
cross join study_area
where use.used between 1 and 9 and list_has_any(use.states, study_area.states)
union all
select
    use.file,
    format(
        'The survey and the population have no area in common: answers for `{}` come from '
        || 'state codes {}, and the population files cover {}.',
        use.measure, array_to_string(use.states, ', '), array_to_string(study_area.states, ', ')
    ),
    'Give a survey and population files for the same state.' || coalesce((
        select
            string_agg(
                format(
                    ' CDC''s file of {} lacks {}, which is in every other year''s from 2005.',
                    absent_year, name
                ), '' order by name
            )
        from {{ ref('states') }}
        where
            list_contains(study_area.states, state)
            and absent_year in (select year from responses)
    ), '')
from use
cross join study_area
where use.used > 0 and not list_has_any(use.states, study_area.states)
union all
select
    file,
    format(
        'The measure `{}` needs ages at diagnosis, and no record has a usable one ({}).',
        measure, coalesce(commonest_onset_exclusion, 'there are no cases')
    ),
    'Up to 2012 BRFSS has the age at diabetes diagnosis (DIABAGE2) only for states that chose '
    || 'the diabetes module that year, such as Alabama in 2010 but not Iowa in 2012. Later '
    || 'files, such as that of 2016, have it for every state. Add such a year under `survey`.'
from use
where
    used > 0 and onsets = 0
    and measure in (select measure from questions where onset_sql is not null)
