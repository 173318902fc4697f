with rates as (select * exclude (draws) from {{ ref('yearly_rates') }}),

survey_cells as (
    select * from {{ ref('survey_cells') }}
    semi join {{ ref('survey_years') }} using (measure, year)
),

area_counties as (select * from {{ ref('area_counties') }}),

answer_areas as (select * from {{ ref('answer_areas') }}),

counted as (
    select measure, year, level, geoid, sum(respondents)::int as respondents
    from ({{ placed_in_areas('survey_cells') }}) as placed
    group by all
),

surveyed as (
    select
        measure,
        year,
        level,
        geoid,
        bool_and(asked.state is not null) as in_all,
        bool_or(asked.state is not null) as in_any,
        bool_or(asked.names_places) as names_places
    from {{ ref('survey_years') }}
    cross join area_counties
    left join (
        select measure, year, state, count(coalesce(county, area_key)) > 0 as names_places
        from survey_cells
        group by all
    ) as asked using (measure, year, state)
    group by all
)

select
    measure,
    level,
    geoid,
    area_flags.name,
    year,
    crude.population,
    crude.population * crude.estimate as cases,
    crude.estimate,
    crude.se,
    crude.ci_lower,
    crude.ci_upper,
    adjusted.estimate as adjusted_estimate,
    adjusted.ci_lower as adjusted_ci_lower,
    adjusted.ci_upper as adjusted_ci_upper,
    case
        when area_flags.is_countable and counted.respondents >= facts.min_respondents
            then counted.respondents
    end as respondents,
    concat_ws(
        '; ',
        {{ row_flags('crude') }},
        case when area_flags.partly_covered then 'partly covered' end,
        nullif(area_flags.flags, ''),
        case
            when not surveyed.in_any then 'not surveyed that year, so the rate follows the trend'
            when not surveyed.in_all then 'some of its states were not surveyed that year'
            when level not in ('state', 'total') and not surveyed.names_places
                then 'survey places nobody within the state that year'
        end,
        'not comparable with years before ' || years.break_before,
        'not comparable with years from ' || years.break_after
    ) as flags,
    standings.* exclude (measure, year, state, level, geoid)
from (select * from rates where dimension = 'crude') as crude
inner join (select * from rates where dimension = 'adjusted') as adjusted
    using (measure, level, geoid, year)
inner join {{ ref('survey_years') }} as years using (measure, year)
inner join surveyed using (measure, level, geoid, year)
inner join {{ ref('area_flags') }} as area_flags using (measure, level, geoid)
left join counted using (measure, level, geoid, year)
left join {{ ref('standings') }} as standings using (measure, level, geoid, year)
cross join {{ ref('study_facts') }} as facts
