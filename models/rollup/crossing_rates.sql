{{ config(materialized='batched', meta={'batch_by': ['measure']}) }}

with state_parts as (
    select * from {{ ref('state_parts') }}
    where {{ in_batch(['measure']) }}
),

rolled_up as (
    select
        measure,
        level,
        geoid,
        dimension,
        subgroup,
        population,
        {{ sum_draws('part_draws', 'state') }} as draws  -- noqa: PRS
    from state_parts
    where is_part
    group by all
)

select
    * exclude (draws),
    {{ summarise('draws') }},
    if(dimension = 'crude', draws::float[], null) as draws
from rolled_up
