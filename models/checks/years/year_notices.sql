with measures as (select * from {{ ref('study_measures') }}),

years as (select * from {{ ref('survey_years') }}),

populations as (select * from {{ ref('year_populations') }}),

benchmarks as (select * from {{ ref('benchmark_rates') }}),

survey as (select * from {{ ref('stg_survey') }}),

unmatched as (
    select measure, state || coalesce(' in ' || year, '') as name
    from (
        select measure, null as year from measures
        union all
        select measure, year from years
    ) as wanted
    semi join (select * from measures where benchmark is not null and model != 'incidence') as own
        using (measure)
    cross join (select geoid as state from {{ ref('coverage') }} where level = 'state') as states
    except
    select measure, state || coalesce(' in ' || year, '') from benchmarks
)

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
        'In {}, {:,} interviews of {:.0f} count in the survey year before, as CDC''s last ones do. '
        || 'If the column is the survey year itself, map it as `year: {{"{{sql: NAME}}"}}`.',
        file, count(*), interview_year
    )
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
union all
select distinct
    measure,
    'Rates are benchmarked to the direct estimates of states, so those agree by construction, and '
    || 'say nothing in `validation`.'
from benchmarks
union all
select measure, 'Incidence is not benchmarked.' from measures
where benchmark is not null and model = 'incidence'
union all
select
    measure,
    format(
        'These states are not benchmarked, since the study holds only part of them or they have no '
        || 'usable direct estimate: {}.',
        {{ a_few('name') }}
    )
from unmatched
group by measure
