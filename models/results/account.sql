{{ config(tags='input_check') }}

with facts as (
    select 1 as part, 'file' as section, file as subject, position, topic, detail, value
    from {{ ref('file_facts') }}
    union all
    select
        2, 'population', 'population', 1, 'year', coalesce(
            year || coalesce(', carried from ' || carried_from, ''), 'not stated in the files'
        ), year
    from {{ ref('population_year') }}
    union all
    select
        2, 'population', 'population', 2, 'areas',
        format('{}: {:,}, with {:,.0f} adults', level, count(*), sum({{ exact('population') }})),
        sum({{ exact('population') }})
    from {{ ref('areas') }}
    where level != 'total'
    group by level
    union all
    select 3, 'survey', 'survey', * from {{ ref('survey_facts') }}
    union all
    select 4, 'measure', * from {{ ref('measure_facts') }}
)

select
    row_number() over (order by part, subject, position, detail)::int as line,
    section,
    subject,
    topic,
    detail,
    value::double as value
from facts
