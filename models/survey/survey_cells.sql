{{ config(meta={'batch_by': ['measure'], 'batch_measures': 8}) }}

with responses as ({{ batch_of(ref('responses'), 'measure') }}),

year_shares as (select * from {{ ref('year_shares') }}),

answer_cells as (select * from {{ ref('answer_cells') }}),

collapsed as (
    {{ collapse_to_cells('measure') }}
)

select * from collapsed
