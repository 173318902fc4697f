{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select * from {{ ref('stg_population') }}
union all
select * from {{ ref('zcta_part_counts') }}
