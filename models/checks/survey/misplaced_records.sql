with respondents as (select * from {{ ref('respondents') }}),

real_counties as (select county from {{ ref('county_names') }}),

counties as (
    select
        file,
        count(*) as records,
        count(*) filter (
            county not in (select county from real_counties)
            and county not in (select code from {{ ref('population_codes') }})
            and county not in (select old_code from {{ ref('code_changes') }})
        ) as unknown
    from respondents
    where county is not null and state in (select left(county, 2) from real_counties)
    group by file
),

-- With no year, one version of a question serves for all of a file's records.
rivals as (
    select file, measure, versions_in_file as names from {{ ref('questions') }}
    where year is null and len(versions_in_file) > 1
),

undated as (
    select file, measure, names, count(*) as records, count(*) - count(answers.record) as unanswered
    from respondents
    inner join rivals using (file)
    left join {{ ref('given_answers') }} as answers using (measure, file, record)
    where respondents.year is null
    group by all
)

select
    'unknown_counties' as kind,
    file,
    format(
        'The county ({}) is no FIPS code of its state in {:,} of {:,} records, so the others may '
        || 'be misplaced too.',
        {{ column_for("'county'") }}, unknown, records
    ) as cause,
    'Give FIPS codes, and not a numbering of the state''s own.' as fix
from counties
where unknown > 0.1 * records
union all
select
    'unknown_years',
    file,
    format(
        'It has the columns of several years for the measure `{}` ({}), but no year is known, and '
        || '{:,} of {:,} records have no answer in the newest.',
        measure, array_to_string(names, ', '), unanswered, records
    ),
    'Name the column of survey years, as `survey_columns: {year: NAME}`.'
from undated
where unanswered > 0.05 * records
