{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with pairs as not materialized (select * from {{ ref('block_pairs') }})

select
    measure, state, level, geoid, dimension, subgroup, population, estimate, se, ci_lower, ci_upper
from pairs
union all
select
    measure, state, level, geoid, 'adjusted', subgroup, population,
    adjusted_estimate, adjusted_se, adjusted_ci_lower, adjusted_ci_upper
from pairs
where dimension = 'crude'
