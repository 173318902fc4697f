{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with rates as not materialized (select * exclude (draws) from {{ ref('large_rates') }}),

adjusted as (
    select measure, level, geoid, estimate, ci_lower, ci_upper from rates
    where dimension = 'adjusted'
)

select
    crude.*,
    adjusted.estimate as adjusted_estimate,
    adjusted.ci_lower as adjusted_ci_lower,
    adjusted.ci_upper as adjusted_ci_upper
from rates as crude
left join adjusted using (measure, level, geoid)
where crude.dimension = 'crude'
union all by name
select * from rates
where dimension not in ('crude', 'adjusted')
union all by name
select * exclude (state, adjusted_se) from {{ ref('block_pairs') }}
