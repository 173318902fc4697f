{{ config(meta={
    'batch_by': ['measure', 'state'], 'batch_rows': 5000,
    'only_for': "not list_contains(plain_levels, 'tract') and not is_incidence",
}) }}

with logits as (select * from {{ ref('state_logits') }}),

states as (select * from {{ ref('state_tracts') }}),

summarised as (
    select
        measure,
        state,
        'tract' as level,
        unnest(summarise_pieces(cells, strata, tracts, true), max_depth := 2)  -- noqa: AL03
    from logits
    inner join states using (state)
)

select * from summarised
where dimension not in ('crude', 'adjusted') and len(geoid) = 11
