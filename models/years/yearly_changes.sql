with replaced as (select * from {{ ref('replaced_counties') }}),

own_year as (
    select
        coalesce(
            max(year) filter (kind = 'later_population'), max(year) filter (kind = 'population')
        ) as year
    from {{ ref('input_tables') }}
    where file in (select file from {{ source('files', 'yearly_population') }})
),

counts as (
    select
        file,
        year,
        level,
        coalesce(replaced.county, left(geoid, 5)) as county,
        age_from,
        age_to,
        sex,
        if(origin = 'hispanic', 'hispanic', race) as race,
        population
    from {{ source('files', 'yearly_population') }}
    left join replaced on left(geoid, 5) = replaced.in_estimates
    where
        level not in ('state', 'zcta') and age_to >= 18 and sex is not null
        and not (age_from <= 18 and age_to = 120) and (race is not null or origin = 'hispanic')
),

-- Of two files with a county's year, the one that reaches later has the revised figures.
sources as (
    select * from (select distinct year, county, file, level from counts) as held
    inner join (select file, max(year) as latest from counts group by file) as files using (file)
    qualify
        row_number() over (partition by year, county order by latest desc, level asc, file asc) = 1
),

chosen as (
    select counts.* from counts
    semi join sources using (year, county, file, level)
),

base as (select * from chosen semi join own_year using (year)),

both_years as (
    select base.* replace (years.year as year), false as is_later
    from base
    inner join (select distinct year, county from chosen) as years using (county)
    union all by name
    select *, true as is_later from chosen
    semi join base using (county)
)

select
    year,
    county,
    age_from,
    age_to,
    sex,
    race,
    sum({{ exact('population') }} * (not is_later)::int) as earlier,
    sum({{ exact('population') }} * is_later::int) as later
from both_years
where left(county, 2) in (select geoid from {{ ref('coverage') }})
group by all
