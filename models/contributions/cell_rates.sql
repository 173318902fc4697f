{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with measures as (select * from {{ ref('prediction_settings') }}),

cells as (select * from {{ ref('cells') }}),

places as (
    select
        measure,
        sex,
        {{ mean_draws('logits', '1::double', 'county') }} as place  -- noqa: PRS
    from {{ ref('county_logits') }}
    inner join measures using (measure)
    where not measures.is_incidence and {{ in_batch(['measure']) }}
    group by measure, sex
),

by_state as (
    select
        measure,
        cell,
        own.state,
        own.share,
        list_avg(list_transform(
            list_zip(own.logits, places.place),
            lambda pair: 1 / ((not measures.is_log)::int + exp(-pair[1] - pair[2]))
        )) as rate
    from {{ ref('cell_logits') }} as own
    inner join cells using (cell)
    inner join measures using (measure)
    inner join places using (measure)
    where cells.sex = coalesce(places.sex, cells.sex)
),

classes as (
    select
        measure,
        age as class_age,
        sex,
        race,
        avg(list_avg(new_cases) order by county) as new_cases,
        avg(list_avg(at_risk) order by county) as at_risk
    from {{ ref('class_rates') }}
    where {{ in_batch(['measure']) }}
    group by measure, age, sex, race
)

select measure, cell, share, avg(rate order by state) as rate
from by_state
group by measure, cell, share
union all
select measure, cell, measure_cells.share * classes.at_risk, classes.new_cases / classes.at_risk
from classes
inner join {{ ref('cell_groups') }} using (measure, class_age, sex, race)
inner join {{ ref('measure_cells') }} as measure_cells using (measure, cell)
