with measures as (select * from {{ ref('study_measures') }}),

years as (select * from {{ ref('survey_years') }}),

populations as (select * from {{ ref('year_populations') }}),

survey as (select * from {{ ref('stg_survey') }})

select measure, 'Only the `multilevel` model is estimated by year. This one is pooled.' as message
from measures
where by_year and model != 'multilevel'
union all
select measure, format('Only {} has answers, so there is no trend.', year) from years
where len(years) = 1
union all
select
    measure,
    format('Years from {} cannot be compared with those before: {}.', year, reason)
from {{ ref('year_breaks') }}
union all
select
    measure,
    format('{:,.0f} records have no year, and count only in the pooled rates.', sum(respondents))
from {{ ref('survey_cells') }}
semi join years using (measure)
where year is null
group by measure
union all
select
    null,
    format(
        'In {}, {:,} interviews of {:.0f} count in the year before, as CDC''s last ones do. ',
        file, count(*), interview_year
    ) || 'If the column is the survey year itself, map it as `year: {sql: NAME}`.'
from survey
inner join {{ ref('respondents') }} using (file, record)
where
    year < interview_year and exists (select 1 from years)
    and given_year is null and coalesce(sequence_number, 0) < 1984e6
group by file, interview_year
union all
select
    null,
    if(
        count(population_year) = 0,
        'Every year has the study''s one population, so yearly rates leave out changes in who '
        || 'lives there. For each year''s own, list county estimates by age, sex, race and year.',
        'The population files lack some survey years, which take the nearest: '
        || string_agg(format('{} has {}', year, population_year), ', ' order by year) || '.'
    )
from populations
where population_year is distinct from year
having count(*) > 0
union all
select null, 'Yearly rates are not estimated for blocks and block groups.'
where
    exists (select 1 from years)
    and exists (select 1 from {{ ref('population_units') }} where len(geoid) > 11)
