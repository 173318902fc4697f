{{ config(materialized='view') }}

with areas as (select * from {{ ref('areas') }}),

units as (select * from {{ ref('population_units') }})

select level, geoid from areas
where level != 'total'
union all
select 'block' as level, geoid from units
where level = 'block'
union all
select distinct 'block_group' as level, left(geoid, 12) as geoid from units
where level in ('block', 'block_group')
