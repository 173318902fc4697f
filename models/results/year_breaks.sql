with breaks as (select measure, unnest(breaks, recursive := true) from {{ ref('study_measures') }}),

spans as (select distinct measure, years from {{ ref('survey_years') }})

select measure, year, reason from breaks
inner join spans using (measure)
where year between years[1] + 1 and years[-1]
