{{ config(meta={'batch_by': ['measure'], 'only_for': 'is_incidence'}) }}

with group_counts as ({{ batch_of(ref('group_counts'), 'measure') }}),

measure_cells as (select * from {{ ref('measure_cells') }}),

cell_groups as (select * from {{ ref('cell_groups') }}),

standard as (
    select
        measure_cells.measure,
        cell_groups.age as subgroup,
        sum(measure_cells.standard_share order by measure_cells.cell) as share
    from measure_cells
    inner join cell_groups using (measure, cell)
    group by all
),

crossing as (
    select level, geoid from group_counts
    group by all
    having min(state) != max(state)
),

wholes as (
    select * exclude (state) from group_counts
    anti join crossing using (level, geoid)
    union all
    select
        measure, level, geoid, dimension, subgroup,
        {{ sum_draws('counts', 'state') }} as counts  -- noqa: PRS
    from group_counts
    semi join crossing using (level, geoid)
    group by all
),

drawn as materialized (
    select
        * exclude (counts),
        counts[len(counts) // 2 + 1:] as at_risk,
        list_avg(at_risk) as population,
        list_avg(list_slice(counts, 1, len(counts) // 2)) as cases,
        list_transform(
            list_zip(counts, at_risk, true), lambda pair: pair[1] / pair[2]
        ) as draws
    from wholes
),

-- An area with nobody of some age group is adjusted over the others.
ages as (
    select
        drawn.* exclude (at_risk),
        standard.share / sum(standard.share) over (
            partition by drawn.measure, drawn.level, drawn.geoid order by drawn.subgroup
            rows between unbounded preceding and unbounded following
        ) as share
    from drawn
    inner join standard using (measure, subgroup)
    where drawn.dimension = 'age'
),

adjusted as (
    select
        measure,
        level,
        geoid,
        'adjusted' as dimension,
        '' as subgroup,
        sum(population order by subgroup) as population,
        sum(share * cases / population order by subgroup) as estimate,
        {{ sum_draws('list_transform(draws, lambda rate: rate * share)', 'ages.subgroup') }}  -- noqa
            as draws
    from ages
    group by measure, level, geoid
),

-- The ratio of the means, and not the mean of the ratios, so that cases add up over areas.
rates as (
    select * exclude (cases), cases / population as estimate from drawn
    union all by name
    select * from adjusted
)

select
    * exclude (at_risk, draws),
    {{ spread('draws') }},
    if(dimension = 'crude', draws::float[], null) as draws,
    if(dimension = 'crude', at_risk::float[], null) as population_draws
from rates
