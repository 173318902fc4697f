with measures as (select * from {{ ref('study_measures') }}),

survey_columns as (select * from {{ source('files', 'survey_columns') }}),

respondents as (select * from {{ ref('respondents') }}),

file_years as (
    select distinct file, year from respondents
),

file_columns as (
    select file, list(name) as names from survey_columns
    group by file
),

versions as (
    select measure, unnest(questions, recursive := true) from measures
),

candidates as (
    select
        file_years.*,
        versions.*,
        list_filter(
            versions.columns,
            lambda name: not list_contains(file_columns.names, name)
        ) as missing_columns,
        coalesce(file_years.year between versions.first_year and versions.last_year, false)
            as is_for_year
    from file_years
    inner join file_columns using (file)
    cross join versions
),

-- A name that CDC uses in a year means what it meant that year. So another year's version may
-- serve only by a name that this year's lacks, as in a file of years given one set of names.
judged as (
    select
        *,
        any_value(columns) filter (is_for_year) over this_year as columns_for_year,
        list(array_to_string(columns, ' ')) filter (len(missing_columns) = 0) over this_year
            as versions_in_file,
        case
            when is_for_year or first_year is null or year is null then true
            when columns_for_year is not null then not list_has_all(columns_for_year, columns)
            else last_year = max(last_year) over this_year and year > last_year
        end as may_serve
    from candidates
    window this_year as (partition by measure, file, year)
)

select
    measure,
    file,
    year,
    case_sql,
    asked_sql,
    onset_sql,
    among_sql,
    among_asked_sql,
    first_year,
    last_year,
    missing_columns,
    is_for_year,
    may_serve and len(missing_columns) = 0 as is_asked,
    list_sort(list_distinct(versions_in_file)) as versions_in_file
from judged
qualify
    row_number() over (
        partition by measure, file, year
        order by
            is_asked desc, is_for_year desc,
            -- Where no version is the year's own, take the nearest, or with no year the newest.
            greatest(first_year - year, year - last_year) asc, first_year desc
    ) = 1
