{{ config(meta={'kept': true, 'batch_by': ['measure']}) }}

{%- set by_group %}
select 1 from {{ ref('prediction_settings') }}
where not list_has_all(plain_levels, ['block', 'block_group'])
{%- endset %}
{%- set blocks_have_groups = 'false' if execute and not run_query(by_group).rows else 'true' %}

with subgroups as ({{ batch_of(ref('subgroup_estimates'), 'measure') }}),

estimates as ({{ batch_of(ref('estimates'), 'measure') }}),

measures as ({{ batch_of(ref('prediction_settings'), 'measure') }}),

sums as (
    select
        measure,
        level,
        geoid,
        dimension,
        bool_and({{ is_sound_rate() }}) as is_sound,
        count(*) = count(distinct subgroup) as is_unique,
        sum(population) as population,
        sum(cases) as cases
    from subgroups
    group by all
),

wholes as (
    select
        estimates.measure,
        estimates.level,
        estimates.geoid,
        estimates.population,
        estimates.cases,
        unnest(['age', 'sex', 'race']) as dimension
    from estimates
    inner join measures on estimates.measure = measures.measure
    where
        not list_contains(measures.plain_levels, estimates.level)
        -- A constant, so that blocks without subgroups need not be read.
        and (estimates.level not in ('block', 'block_group') or {{ blocks_have_groups }})
),

judged as (
    select
        measure,
        level,
        geoid,
        case
            when not sums.is_sound then 'rates are sound'
            when not sums.is_unique then 'keys are unique'
            when {{ differs('sums.population', 'wholes.population') }} then 'populations add up'
            when {{ differs('sums.cases', 'wholes.cases', 1e-4) }} then 'cases add up'
        end as failed
    from wholes
    full join sums using (measure, level, geoid, dimension)
)

select * from judged
where failed is not null
union all by name
select 'there are rows to test' as failed
where not exists (select 1 from sums)
