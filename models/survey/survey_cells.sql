with responses as (select * from {{ ref('responses') }}),

year_shares as (select * from {{ ref('year_shares') }}),

answer_cells as (select * from {{ ref('answer_cells') }}),

collapsed as (
    {{ collapse_to_cells('measure') }}
)

select * from collapsed
