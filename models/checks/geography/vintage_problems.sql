with known as (
    select code from {{ ref('population_codes') }}
    where has_adults
),

tables as (select * from {{ ref('population_tables') }}),

changes as (select * from {{ ref('code_changes') }}),

file_codes as (select * from {{ ref('file_codes') }}),

respondents as (select * from {{ ref('respondents') }}),

mismatches as (select * from {{ ref('tract_mismatches') }}),

connecticut as (
    select code, {{ connecticut_system('code') }} as divisions from known
    where length(code) = 5 and divisions is not null
),

counted_twice as (
    select old_code, new_code from changes
    where
        change != 'merged'
        and old_code in (select code from known) and new_code in (select code from known)
    union all
    select min(code), max(code) from connecticut
    having count(distinct divisions) > 1
),

in_connecticut as (
    select file, left(code, 5) as code, is_adjacency, false as is_survey from file_codes
    where {{ connecticut_system('code') }} is not null
    union
    select file, county, false, true from respondents
    where {{ connecticut_system('county') }} is not null
),

-- A table may give both, but a respondent is in one or the other.
other_divisions as (
    select
        file,
        bool_or(is_adjacency) as is_adjacency,
        bool_or(is_survey) as is_survey,
        list(code) filter (
            {{ connecticut_system('code') }} != (select min(divisions) from connecticut)
        ) as codes,
        count(*) filter (code in (select code from connecticut)) as matched
    from in_connecticut
    group by file
),

problems as (
    select
        1 as precedence,
        string_agg(distinct tables.file, ', ' order by tables.file) as file,
        format(
            'The population is given under both {} and {}, which are old and new codes for the '
            || 'same people.', old_code, new_code
        ) as cause,
        'Use population files with the same codes, or change one code to the other.' as fix
    from counted_twice
    inner join tables on tables.county in (left(old_code, 5), left(new_code, 5))
    where tables.level != 'zcta'
    group by old_code, new_code
    union all
    select
        2,
        file,
        format(
            'It divides Connecticut into {} ({}), but the population is by its {} ({}).',
            {{ connecticut_system('codes[1]') }}, {{ first_of('codes') }},
            (select min(divisions) from connecticut),
            (select {{ a_few('code') }} from connecticut)
        ),
        case
            when is_survey then 'Give the population by the survey''s areas, or blank its counties.'
            when is_adjacency
                then 'Use county_adjacency.txt of 2010 for counties, and a later file for regions.'
            else 'Use files with the same areas.'
        end || ' The 2020 census and the ACS to 2021 have counties, and later data has regions.'
    from other_divisions
    where len(codes) > 0 and (is_survey or matched < (select count(*) from connecticut))
    union all
    select
        3,
        file,
        format(
            'Its tracts seem to be of another census than the population''s. In state {} it has '
            || '{:,} that the population lacks ({}), and lacks {:,} in the same counties ({}).',
            state, len(unknown_codes), {{ first_of('unknown_codes') }},
            len(unlisted_codes), {{ first_of('unlisted_codes') }}
        ),
        'Use files of one census: the ACS has 2010 tracts from 2010 to 2019, and 2020 tracts '
        || 'after. If they are of one census, remove the rows that the population lacks.'
    from mismatches
)

select file, cause, fix from problems
qualify precedence = min(precedence) over ()
