{%- set subjects = [
    'fit_notices', 'survey_notices', 'question_notices', 'design_notices', 'match_notices',
    'reading_notices', 'population_notices', 'boundary_notices', 'acs_notices', 'mix_notices',
    'area_notices', 'coarse_notices', 'year_notices',
] %}

-- One that has no `measure` holds for the whole study.
{%- for subject in subjects %}
select * from {{ ref(subject) }} {{ 'union all by name' if not loop.last }}
{%- endfor %}
