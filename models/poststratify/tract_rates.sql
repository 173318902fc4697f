{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 250}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (
    select state, tracts from {{ ref('state_areas') }}
    where {{ in_batch(['state']) }}
),

summarised as (
    select
        measure,
        state,
        'tract' as level,
        unnest(  -- noqa: AL03
            summarise_pieces(cells, strata, tracts, not list_contains(plain_levels, 'tract')),
            max_depth := 2
        )
    from logits
    inner join states using (state)
)

select * from summarised
where dimension != 'crude' and len(geoid) = 11
