{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select * from {{ ref('large_rates') }}
union all by name
select * exclude (state) from {{ ref('block_rates') }}
