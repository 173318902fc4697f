{{ config(materialized='view', meta={'digest_of_parents': true}) }}

select * from {{ ref('spread_logits') }}
union all
select * from {{ ref('education_logits') }}
