{{ config(meta={'batch_by': ['measure']}) }}

with pieces as ({{ batch_of(ref('piece_contributions'), 'measure') }}),

rates as (
    select measure, level, geoid, estimate from {{ ref('large_rates') }}
    where dimension = 'crude' and {{ in_batch(['measure']) }}
),

whole_strata as (
    select level, geoid, stratum from {{ ref('area_tracts') }}
    where cells is null
    union all
    select distinct 'tract', stratum as geoid, stratum from pieces
),

parts as (
    select * from pieces
    where level is not null
    union all by name
    select * from (select * exclude (level, geoid) from pieces where level is null) as strata
    inner join whole_strata using (stratum)
),

means as (
    select
        measure,
        level,
        {%- for part in ['age', 'sex', 'race', 'education', 'income', 'place', 'surveyed'] %}
        sum(population * {{ part }} order by stratum)
        / sum(population order by stratum) as {{ part }},
        {%- endfor %}
        geoid
    from parts
    group by measure, level, geoid
)

select
    means.* exclude (surveyed),
    means.surveyed - whole.surveyed as from_survey,
    rates.estimate - study.estimate - means.place
    - means.age - means.sex - means.race - means.education - means.income as remainder
from means
inner join rates using (measure, level, geoid)
inner join rates as study on means.measure = study.measure and study.level = 'total'
inner join means as whole on means.measure = whole.measure and whole.level = 'total'
