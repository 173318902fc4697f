with measures as (
    select measure from {{ ref('study_measures') }}
    where benchmark is not null and model != 'incidence'
),

states as (
    select geoid as state, share from {{ ref('coverage') }}
    where level = 'state'
),

-- The total of a local survey is the direct rate of its own counties.
sources as (
    select state, 'state' as level, state as geoid from states
    where share = 1
    union all
    select state, 'total', 'total' from {{ ref('survey_frames') }}
    where is_study and (select count(*) from states) = 1
)

select measure, state, year, estimate, se
from {{ ref('shown_direct_rates') }}
inner join sources using (level, geoid)
semi join measures using (measure)
where dimension = 'crude' and estimate > 0 and estimate < 1 and se > 0
