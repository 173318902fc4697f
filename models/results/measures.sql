with measures as (select * from {{ ref('study_measures') }}),

questions as (select * from {{ ref('questions') }}),

responses as (select * from {{ ref('responses') }}),

definitions as (
    select
        measure,
        array_to_string(
            list_sort(list(distinct concat_ws(
                '; ', 'case: ' || case_sql, 'asked: ' || asked_sql, 'onset: ' || onset_sql
            ))),
            ' | '
        ) as definition
    from questions
    where is_asked
    group by measure
),

records as (
    select
        measure,
        array_to_string(list_sort(list(distinct year) filter (exclusion is null)), ', ')
            as survey_years,
        count(*) as records_read,
        count(*) filter (exclusion is null) as records_used
    from responses
    group by measure
)

select
    measures.measure,
    measures.label,
    definitions.definition,
    case measures.sex when 'female' then 'Women' when 'male' then 'Men' else 'Adults' end
    || ' aged ' || measures.age_from
    || if(measures.age_to = 120, ' and over', ' to ' || measures.age_to)
    || coalesce(' ' || measures.among, '')
    || if(measures.model = 'incidence', ' who did not have it a year before', '') as universe,
    if(measures.model = 'incidence', 'new cases a year per person at risk', 'proportion') as unit,
    records.survey_years,
    records.records_read,
    records.records_used,
    measures.places_id,
    measures.category,
    measures.short_name
from measures
inner join definitions using (measure)
inner join records using (measure)
