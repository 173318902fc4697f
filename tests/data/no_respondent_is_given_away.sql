{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

with facts as (select * from {{ ref('study_facts') }}),

{% for name in [
    'direct_estimates', 'direct_subgroup_estimates', 'yearly_direct_estimates', 'exclusions',
    'onset_exclusions', 'subgroup_estimates', 'estimates',
] -%}
{{ name }} as ({{ batch_of(ref(name), 'measure') }}),

{% endfor -%}
direct as (
    select measure, geoid, respondents, estimate, ci_upper from direct_estimates
    union all
    select measure, geoid, respondents, estimate, ci_upper
    from direct_subgroup_estimates
    union all
    select measure, geoid, respondents, estimate, ci_upper
    from yearly_direct_estimates
),

left_out as (
    select * from exclusions
    union all
    select * from onset_exclusions
)

select 'direct rates rest on enough people' as failed, direct.measure
from direct
cross join facts
where
    coalesce(direct.estimate, direct.ci_upper) is not null
    and coalesce(direct.respondents, 0) < facts.min_respondents
union all
select 'groups count enough people' as failed, subgroups.measure
from subgroup_estimates as subgroups
cross join facts
where subgroups.respondents between 1 and facts.min_respondents - 1
union all
select 'the survey''s own areas count enough people' as failed, areas.measure
from (
    select measure, level, respondents from direct_estimates
    union all
    select measure, level, respondents from estimates
    where level not in ('block', 'block_group')
) as areas
semi join {{ ref('answer_areas') }} using (level)
cross join facts
where areas.respondents < facts.min_respondents
union all
select 'no weight is one record''s' as failed, left_out.measure
from left_out
cross join facts
where left_out.records = 1 and left_out.weight is not null and facts.min_respondents > 1
