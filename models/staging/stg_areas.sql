{{ config(materialized='view', meta={'cached_kind': 'areas'}) }}

select
    left(geoid, 2) as state,
    level,
    geoid,
    target_level,
    target_geoid,
    coalesce(share, 1) as share,
    file
from {{ ref('raw_areas') }} as members
anti join (select * from {{ ref('district_plans') }} where is_replaced) as plans
    on members.file = plans.file and left(geoid, 2) = plans.state and target_level = 'district'
where target_geoid is not null
