with respondents as (select * from {{ ref('respondents') }}),

survey_areas as (select * from {{ ref('survey_areas') }}),

cells as (select * from {{ ref('cells') }}),

ages as (select distinct age, age_from, age_to from cells),

-- Codes repeat between states and years. A record with no PSU is one of its own.
numbered as (
    select
        file,
        record,
        state,
        year,
        age_from,
        age_to,
        dense_rank() over (order by state, year, stratum)::int as stratum,
        dense_rank() over (
            order by state, year, stratum, psu, if(psu is null, (file, record), null)
        )::int as psu
    from respondents
    where weight is not null and state in (select state from survey_areas)
)

select
    numbered.* exclude (age_from, age_to),
    coalesce(ages.age, {{ age_label('numbered.age_from', 'numbered.age_to') }}) as age,
    max(numbered.psu) over in_stratum - min(numbered.psu) over in_stratum + 1 as stratum_psus
from numbered
left join ages on numbered.age_from >= ages.age_from and numbered.age_to <= ages.age_to
window in_stratum as (partition by numbered.stratum)
