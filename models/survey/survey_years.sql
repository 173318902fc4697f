with measures as (
    select * from {{ ref('study_measures') }}
    where by_year and model = 'multilevel'
),

spans as (
    select measure, list(distinct year order by year) as years from {{ ref('survey_cells') }}
    semi join measures using (measure)
    where year is not null
    group by measure
),

ranged as (
    select
        measure,
        unnest(years) as year,
        years,
        list_filter(
            list_transform(breaks, lambda break: break['year']),
            lambda start: start between years[1] + 1 and years[-1]
        ) as starts
    from spans
    inner join measures using (measure)
)

select
    measure,
    year,
    years,
    list_max(list_filter(starts, lambda start: start <= year)) as break_before,
    list_min(list_filter(starts, lambda start: start > year)) as break_after
from ranged
