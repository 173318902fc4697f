{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with modelled as (
    select * from {{ ref('spread_logits') }}
    union all
    select * from {{ ref('education_logits') }}
),

benchmarked as not materialized (select * from {{ ref('benchmarked_logits') }})

select * from modelled
anti join benchmarked using (measure, state)
union all
select * from benchmarked
