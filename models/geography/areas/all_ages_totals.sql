-- depends_on: {{ ref('input_tables') }}
with counts as not materialized (
    select *, age_from = 18 and age_to = 120 as is_all_adults
    from {{ source('files', 'population') }}
    where source_table in ('plain', 'estimates') and level != 'zcta'
),

files as (select distinct file from counts where age_from = 0),

-- A count of all adults is one of the ages, unless others split the adults further.
tables as (
    select
        geoid,
        sum({{ exact('population') }} * (not is_all_adults)::int) + if(
            bool_or(age_to >= 18 and not is_all_adults),
            0,
            sum({{ exact('population') }} * is_all_adults::int)
        ) as people
    from counts
    where file in (select file from files)
    group by geoid, file, sex is null, origin is null
)

select geoid, max(people) as people from tables
group by geoid
