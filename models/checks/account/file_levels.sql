-- depends_on: {{ ref('input_tables') }}
select
    file,
    level,
    target_level,
    count(*) as row_count,
    count(distinct target_geoid) as areas,
    count(*) - count(target_geoid) as in_none
from {{ source('files', 'areas') }}
group by all
