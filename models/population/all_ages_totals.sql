with counts as not materialized (
    select * from {{ ref('raw_population') }}
    where source_table in ('plain', 'estimates') and level != 'zcta'
),

files as (select distinct file from counts where age_from = 0),

tables as (
    select geoid, sum({{ exact('population') }}) as people
    from counts
    where
        file in (select file from files)
        and (age_from != 18 or age_to < 120)
    group by geoid, file, sex is null, origin is null
)

select geoid, max(people) as people from tables
group by geoid
