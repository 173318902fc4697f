{{ config(meta={'batch_by': ['measure']}) }}

with folds as ({{ batch_of(ref('folds'), 'measure') }}),

year_shares as (select * from {{ ref('year_shares') }}),

answer_cells as (select * from {{ ref('answer_cells') }}),

fits as (
    select distinct measure, held_out, fold from folds
    where fold is not null
),

responses as (
    select folds.* replace (fits.fold as fold)
    from fits
    inner join folds using (measure, held_out)
    where fits.fold is distinct from folds.fold
),

collapsed as (
    {{ collapse_to_cells('measure, held_out, fold') }}
)

select * from collapsed
