with small as (select ['block', 'block_group', 'tract', 'zcta', 'place'] as small_levels)

select
    measure,
    model = 'relative_risk' as is_log,
    model = 'incidence' as is_incidence,
    seed,
    spread,
    stratum_sd,
    keep_totals,
    round_draws,
    list_filter(small_levels, lambda level: not list_contains(subgroup_levels, level))
        as plain_levels,
    if(is_incidence, small_levels, []) as unreached_levels
from {{ ref('study_measures') }}
cross join small
