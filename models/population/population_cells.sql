{{ config(materialized='view', meta={'digest_of_parents': true}) }}

select * exclude (finest) from {{ ref('raked_cells') }}
where finest
