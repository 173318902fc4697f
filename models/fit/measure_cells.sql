with measures as (select * from {{ ref('study_measures') }}),

cells as (select * from {{ ref('cells') }}),

standard_population as (select * from {{ ref('standard_population') }}),

condition_shares as (select * from {{ ref('condition_shares') }}),

-- The open group at 85 is spread over fifteen years.
single_years as (
    select
        unnest(range(age_from, least(age_to + 1, 100))) as age,
        population / (least(age_to + 1, 100) - age_from) as population
    from standard_population
),

overlap as (
    select
        measures.measure,
        cells.cell,
        cells.sex = coalesce(measures.sex, cells.sex) as is_of_sex,
        measures.among is not null as is_conditional,
        sum({{ exact('single_years.population') }}) as standard,
        coalesce(
            sum({{ exact('single_years.population') }}) filter (
                single_years.age between measures.age_from and measures.age_to
            ),
            0
        ) as covered
    from measures
    cross join cells
    inner join single_years on single_years.age between cells.age_from and cells.age_to
    group by all
)

select
    overlap.measure,
    overlap.cell,
    overlap.is_of_sex::int * overlap.covered / overlap.standard
    * if(overlap.is_conditional, condition_shares.share, 1) as share,
    overlap.covered / sum(overlap.covered) over (
        partition by overlap.measure, cells.sex, cells.race
    ) as standard_share
from overlap
inner join cells using (cell)
left join condition_shares using (measure, cell)
