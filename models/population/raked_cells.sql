{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select * from {{ ref('filled_cells') }}
union all
select *, true as finest from {{ ref('counted_cells') }}
