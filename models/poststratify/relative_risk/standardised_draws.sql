with effects as (select * from {{ ref('risk_effects') }}),

measure_cells as (select * from {{ ref('measure_cells') }}),

cells as (select * from {{ ref('cells') }}),

european_standard as (select * from {{ ref('european_standard') }}),

ages as (
    select
        measure_cells.measure,
        cells.sex,
        if(cells.age_from >= 75, '75+', cells.age) as age,
        sum(european_standard.population * measure_cells.share) as standard
    from measure_cells
    inner join cells on measure_cells.cell = cells.cell and cells.race = 'white'
    inner join european_standard on cells.age = european_standard.age
    group by all
),

shares as (
    select *, standard / sum(standard order by age) over (partition by measure, sex) as share
    from ages
    where standard > 0
),

by_age as (
    select
        curves.measure,
        curves.sex,
        curves.race,
        schooling.education,
        curves.age,
        list_transform(
            list_zip(base.risks, races.risks, curves.risks, schooling.risks),
            lambda risk: shares.share * least(1, risk[1] * risk[2] * risk[3] * risk[4])
        ) as part
    from effects as curves
    inner join effects as base on curves.fit = base.fit and base.term = 'centred_intercept'
    inner join effects as schooling on curves.fit = schooling.fit and schooling.term = 'education'
    inner join effects as races
        on curves.fit = races.fit and races.term = 'race' and curves.race = races.race
    inner join shares
        on curves.measure = shares.measure and curves.sex = shares.sex and curves.age = shares.age
    where curves.term = 'age_by_race'
)

select measure, sex, race, education, {{ sum_draws('part', 'age') }} as draws  -- noqa: PRS
from by_age
group by all
