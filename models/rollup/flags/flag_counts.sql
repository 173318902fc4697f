{{ config(meta={'batch_by': ['measure']}) }}

select measure, level, flags, count(*) as row_count from {{ ref('flagged_rates') }}
where dimension = 'crude' and {{ in_batch(['measure']) }}
group by all
