with own as (
    select distinct factor, state, unknown_share from {{ ref('survey_levels') }}
),

usual as (
    select factor, median(unknown_share) as unknown_share from own
    group by factor
),

wanted as (
    select factor, state from own
    union distinct
    select factor, state from {{ ref('area_shares') }}
)

select factor, state, coalesce(own.unknown_share, usual.unknown_share) as unknown_share
from wanted
left join own using (factor, state)
left join usual using (factor)
