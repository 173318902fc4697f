{{ config(materialized='kept_view', meta={'cached_kind': 'areas'}) }}

with members as (
    {{ in_population_codes('areas') }}
)

select
    left(geoid, 2) as state,
    level,
    geoid,
    target_level,
    target_geoid,
    coalesce(share, 1) as share,
    file
from members
anti join {{ ref('district_plans') }} as plans
    on
        members.file = plans.file and left(geoid, 2) = plans.state
        and target_level = 'district' and plans.is_replaced
where target_geoid is not null
