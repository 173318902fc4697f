-- depends_on: {{ ref('survey_problems') }}
with measures as (select * from {{ ref('study_measures') }}),

sources as (
    {{ benchmark_sources() }}
),

matched as (select * from sources semi join {{ ref('state_samples') }} using (measure, state)),

problems as (
    select
        format('`by_year` is set, but no record used for `{}` has a year.', measure) as cause,
        'Name its column, as `survey_columns: {year: NAME}`.' as fix
    from measures
    anti join {{ ref('survey_years') }} using (measure)
    where by_year and model = 'multilevel'
    union all
    select
        format(
            '`benchmark` is set, but for `{}` no state has both a direct estimate and all its '
            || 'people in the study.',
            measure
        ),
        'Give a statewide survey and the whole state''s population, or remove the setting.'
    from measures
    anti join matched using (measure)
    where benchmark is not null and model != 'incidence'
)

select study_facts.study_file as file, problems.* from problems
cross join {{ ref('study_facts') }} as study_facts
