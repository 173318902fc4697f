with facts as (select * from {{ ref('study_facts') }}),

direct as (
    select measure, geoid, respondents, estimate, ci_upper from {{ ref('direct_estimates') }}
    union all
    select measure, geoid, respondents, estimate, ci_upper
    from {{ ref('direct_subgroup_estimates') }}
    union all
    select measure, geoid, respondents, estimate, ci_upper
    from {{ ref('yearly_direct_estimates') }}
),

left_out as (
    select * from {{ ref('exclusions') }}
    union all
    select * from {{ ref('onset_exclusions') }}
)

select 'direct rates rest on enough people' as failed, direct.measure
from direct
cross join facts
where
    coalesce(direct.estimate, direct.ci_upper) is not null
    and coalesce(direct.respondents, 0) < facts.min_respondents
union all
select 'groups count enough people' as failed, subgroups.measure
from {{ ref('subgroup_estimates') }} as subgroups
cross join facts
where subgroups.respondents between 1 and facts.min_respondents - 1
union all
select 'the survey''s own areas count enough people' as failed, areas.measure
from (
    select measure, level, respondents from {{ ref('direct_estimates') }}
    union all
    select measure, level, respondents from {{ ref('estimates') }}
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
