with study_facts as (select * from {{ ref('study_facts') }})

select 'block' as level from study_facts
where levels is null or list_contains(levels, 'block')
union all
-- The tests add blocks up through their groups.
select 'block_group' as level from study_facts
where levels is null or list_has_any(levels, ['block', 'block_group'])
