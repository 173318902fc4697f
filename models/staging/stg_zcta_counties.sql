-- depends_on: {{ ref('input_tables') }}
with parts as (
    select
        zcta,
        county,
        {{ exact('min(population)') }} as population,
        min(population) != max(population) as conflicting,
        {{ first_and_last_file() }} as file
    from {{ source('files', 'zcta_counties') }}
    group by zcta, county
)

select
    left(county, 2) as state,
    county || zcta as geoid,
    *,
    -- A ZCTA that was empty at the census may have people in another year's table.
    coalesce(population / nullif(sum(population) over in_zcta, 0), 1 / count(*) over in_zcta)
        as share
from parts
window in_zcta as (partition by zcta)
