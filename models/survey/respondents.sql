with survey as (select * from {{ ref('stg_survey') }}),

matches as (
    select given as county_in_file, used from {{ ref('code_matches') }}
    where lies_within
),

interviews as (
    select file, interview_year, count(*) as interviews
    from survey
    group by all
),

-- A survey year's last interviews fall early in the next year.
survey_years as (
    select
        interviews.file,
        interviews.interview_year,
        interviews.interview_year
        - (coalesce(before.interviews, 0) > 4 * interviews.interviews)::int as survey_year
    from interviews
    left join interviews as before
        on interviews.file = before.file and interviews.interview_year = before.interview_year + 1
),

decoded as (
    select
        survey.*,
        -- CDC's sequence numbers start with the survey year.
        try_cast(case
            when survey.given_year is not null then survey.given_year
            when survey.sequence_number between 1984e6 and 2100e6
                then floor(survey.sequence_number / 1e6)
            when survey_years.survey_year is not null then survey_years.survey_year
            when survey.stated_year between 1984 and 2100 then survey.stated_year
        end as smallint) as year,
        case
            when survey.state_code between 1 and 99 then printf('%02d', survey.state_code::int)
            else metro_states.state
        end as state,
        -- A state's own file may hold all five digits.
        case
            when floor(survey.county_code / 1000) = survey.state_code
                then survey.county_code % 1000
            else survey.county_code
        end as county_in_state,
        -- Group 14 is "unknown", where _AGE80 holds CDC's guess.
        survey.age between 18 and 120 and coalesce(survey.age_code, 0) != 14 as age_is_known,
        bool_or(survey.weight is not null) over (partition by survey.file) as is_weighted
    from survey
    left join survey_years using (file, interview_year)
    left join {{ ref('metro_states') }} as metro_states using (metro)
),

recoded as (
    select
        file,
        record,
        year,
        state,
        case
            when county_in_state between 1 and 998 and county_in_state not in (777, 888)
                then state || printf('%03d', county_in_state::int)
        end as county_in_file,
        county_code is null as county_is_blank,
        stratum,
        psu,
        is_weighted,
        case
            when not is_weighted then 1
            when weight > 0 and isfinite(weight) then weight
        end as weight,
        case
            when band_from is not null then band_from
            when age_is_known then floor(age)
            when age_code = 1 then 18
            when age_code between 2 and 13 then 15 + 5 * age_code
        end::smallint as age_from,
        case
            when band_to is not null then band_to
            when age_is_known then if(age_stops_at_80 and age = 80, 120, floor(age))
            when age_code between 1 and 12 then 19 + 5 * age_code
            when age_code = 13 then 120
        end::smallint as age_to,
        case sex_code when 1 then 'male' when 2 then 'female' end as sex,
        -- Codes 3, 4 and 5 changed meaning in 2013.
        coalesce(race_groups, case coalesce(
            race_code,
            case race_code_to_2012 when 3 then 4 when 4 then 5 when 5 then 3 end,
            race_code_to_2012,
            spare_race_code
        )
            when 1 then 'white'
            when 2 then 'black'
            when 3 then 'aian'
            when 4 then 'asian'
            when 5 then 'nhpi'
            when 6 then 'other'
            when 7 then 'multiracial'
            when 8 then 'hispanic'
        end) as race,
        metro,
        areas
    from decoded
)

select
    recoded.* exclude (county_is_blank),
    coalesce(matches.used, recoded.county_in_file) as county,
    levels.* exclude (file, record),
    -- CDC blanks small counties. Where a file names none at all, a blank says nothing.
    case
        when county is not null then 'named'
        when county_is_blank and count(county) over (partition by file, year, state) > 0
            then 'unnamed'
        else 'unknown'
    end as residence,
    -- A short code means one area in one state or county, and another elsewhere.
    if(areas is null, null, (state, county, areas)::varchar) as area_key
from recoded
left join matches using (county_in_file)
left join {{ ref('respondent_levels') }} as levels using (file, record)
