with later as (select * from {{ source('files', 'later_population') }}),

replaced as (select * from {{ ref('replaced_counties') }}),

both_years as (
    select *, false as is_later from {{ source('files', 'population') }}
    where source_table = 'estimates' and file in (select file from later)
    union all by name
    select *, true as is_later from later
)

select
    coalesce(replaced.county, both_years.geoid) as county,
    age_from,
    age_to,
    sex,
    if(origin = 'hispanic', 'hispanic', race) as race,
    sum({{ exact('population') }} * (not is_later)::int) as earlier,
    sum({{ exact('population') }} * is_later::int) as later
from both_years
left join replaced on both_years.geoid = replaced.in_estimates
group by all
