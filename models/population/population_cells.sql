{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select * exclude (finest) from {{ ref('carried_cells') }}
where finest
