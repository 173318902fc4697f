with changes as (select * from {{ ref('code_changes') }}),

known as (select * from {{ ref('population_codes') }}),

both_ways as (
    select old_code as given, new_code as used, change, change != 'split' as lies_within
    from changes
    union all
    select new_code, old_code, change, true from changes
    where change != 'merged'
)

select * from both_ways
where used in (select code from known) and given not in (select code from known)
