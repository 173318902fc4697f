{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

with areas as (
    select measure, level, geoid from {{ ref('area_draws') }}
    where {{ in_batch(['measure']) }}
),

explained as (
    select measure, level, geoid from {{ ref('contributions') }}
    where {{ in_batch(['measure']) }}
    group by all
    having count(*) = 6 and bool_and(coalesce(isfinite(contribution + from_survey), false))
),

ranked as (
    select measure, level, geoid from {{ ref('standings') }}
    where year is null and {{ in_batch(['measure']) }}
    group by all
    having count(*) = 1
)

select 'six finite contributions' as failed, * from areas
anti join explained using (measure, level, geoid)
union all
select 'one rank' as failed, * from areas
anti join ranked using (measure, level, geoid)
where level != 'total'
