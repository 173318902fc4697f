{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select measure, level, estimate from {{ ref('rates') }}
where dimension = 'crude'
