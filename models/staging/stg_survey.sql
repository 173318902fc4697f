-- depends_on: {{ ref('input_tables') }}
{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with survey as (select * from {{ source('files', 'survey') }})

select
    file,
    "#record" as record,
    {{ first_number(['_STATE']) }} as state_code,
    {{ first_number(['CTYCODE1', 'CTYCODE', '_CNTY', 'CTYCODE2', '_IMPCTY']) }} as county_code,
    {{ first_number([
        '_LLCPWT', '_FINALWT', '_CNTYWT', '_MMSAWT',
        '_LCPWTV1', '_LCPWTV2', '_LCPWTV3', '_FINALQ1', '_FINALQ2', '_FINALQ3',
    ]) }} as weight,
    "_STSTR"::varchar as stratum,
    coalesce("_PSU"::varchar, "SEQNO"::varchar) as psu,
    {{ first_number(['SEQNO']) }} as sequence_number,
    {{ first_number(['IYEAR']) }} as interview_year,
    {{ first_number(['YEAR', 'SURVEY_YEAR']) }} as stated_year,
    {{ first_number(['AGE', '_AGE80', '_IMPAGE']) }} as age,
    "AGE" is null and "_AGE80" is not null as age_stops_at_80,
    {{ first_number(['_AGEG5YR']) }} as age_code,
    {{ first_number(['_SEX', 'SEX1', 'SEX', 'SEXVAR']) }} as sex_code,
    {{ first_number(['RACE2']) }} as race_code_to_2012,
    {{ first_number(['_RACE', '_RACE1']) }} as race_code,
    -- CDC's other columns, in the codes of _RACE.
    coalesce(
        {{ first_number(['_RACEPRV']) }},
        {%- for names, codes in [
            (['_RACEPR1'], [1, 2, 3, 4, 5, 7, 8]),
            (['_IMPRACE'], [1, 2, 4, 3, 8, 6]),
            (['_RACEGR2', '_RACEGR3', '_RACEGR4'], [1, 2, 6, 7, 8]),
            (['_RACE_G', '_RACE_G1'], [1, 2, 8, 6, 7]),
        ] %}
        {{ codes }}[
            list_position(range(1, 8), {{ first_number(names) }})
        ]{{ ',' if not loop.last }}
        {%- endfor %}
    ) as spare_race_code,
    {{ first_number(['EDUCA']) }} as education_code,
    {{ first_number(['_EDUCAG']) }} as education_group,
    {{ first_number(['INCOME3', 'INCOME2']) }} as income_code,
    {{ first_number(['_INCOMG1', '_INCOMG']) }} as income_group,
    "EDUCA"::varchar as education_text,
    coalesce("INCOME3"::varchar, "INCOME2"::varchar) as income_text,
    "#year" as given_year,
    "#age_from" as band_from,
    "#age_to" as band_to,
    "#race" as race_groups,
    "#areas" as areas,
    "#metro" as metro,
    "#metro_name" as metro_name
from survey
