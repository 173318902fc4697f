{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with strata as (select * from {{ ref('stratum_cells') }}),

mapped as (select * from {{ ref('area_pieces') }})

select 'tract' as level, stratum as geoid, * from strata
where len(stratum) = 11
union all by name
select 'county' as level, county as geoid, * from strata
where len(county) = 5
union all by name
select 'state' as level, state as geoid, * from strata
union all by name
select 'total' as level, 'total' as geoid, * from strata
union all by name
select * from mapped
