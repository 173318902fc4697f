{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with parts as (select * from {{ ref('yearly_parts') }}),

crossing as (
    select
        measure, year, level, geoid, dimension,
        sum(parts.population order by state) as population,
        {{ mean_draws('parts.draws', 'parts.population', 'state') }} as draws  -- noqa: PRS
    from parts
    where is_part
    group by measure, year, level, geoid, dimension
),

together as (
    select * exclude (state, is_part) from parts
    where not is_part
    union all by name
    select * replace (draws::float[] as draws), {{ summarise('crossing.draws') }} from crossing
)

select {{ at_most_one() }} from together
