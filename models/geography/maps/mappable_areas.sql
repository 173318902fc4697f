{{ config(materialized='kept_view') }}

with areas as (select * from {{ ref('areas') }}),

units as (select * from {{ ref('population_units') }})

select level, geoid from areas
where level != 'total'
union all
select 'block', geoid from units
where level = 'block'
union all
select distinct 'block_group', left(geoid, 12) from units
where level in ('block', 'block_group')
