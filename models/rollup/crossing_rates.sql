{{ config(meta={'batch_by': ['measure']}) }}

with parts as (
    select * from {{ ref('rolled_rates') }}
    where is_part and {{ in_batch(['measure']) }}
),

rolled as (
    select
        measure, level, geoid, dimension, subgroup,
        sum(parts.population order by state) as population,
        {{ mean_draws('part_draws', 'parts.population', 'state') }} as draws  -- noqa: PRS
    from parts
    group by measure, level, geoid, dimension, subgroup
)

select
    * exclude (draws),
    {{ summarise('draws') }},
    if(dimension = 'crude', draws::float[], null) as draws
from rolled
