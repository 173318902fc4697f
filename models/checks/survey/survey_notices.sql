with respondents as (select * from {{ ref('respondents') }}),

coverage as (select * from {{ ref('coverage') }}),

county_cells as (select * from {{ ref('county_cells') }}),

survey_notes as (select * from {{ source('files', 'survey_notes') }}),

whole_states as (
    select geoid from coverage
    where level = 'state' and share = 1
),

-- In a state that the population covers whole, a survey county that it lacks is a wrong code.
unmatched as (
    select county, count(*) as records
    from respondents
    where
        state in (select geoid from whole_states)
        and state not in (select county from county_cells)
        and county not in (select county from county_cells)
    group by county
)

select distinct
    null::varchar as measure,
    format(
        '{} has no weights. Every record counts the same, so rates describe the respondents and '
        || 'may not describe the population.',
        file
    ) as message
from respondents
where not is_weighted
union all by name
select
    format(
        '{:,} records name counties that the population files lack, such as {}. They inform only '
        || 'their state.',
        sum(records)::bigint, array_to_string(min(county, 5), ', ')
    ) as message
from unmatched
having count(*) > 0
union all by name
select file || ' ' || note as message from survey_notes
union all by name
select
    format(
        'The survey years run from {} to {}. In 2011 BRFSS added cell phones and changed its '
        || 'weighting, so pooled rates mix two methods, and a change across that year is no trend.',
        min(year), max(year)
    ) as message
from respondents
having min(year) < 2011 and max(year) >= 2011
union all by name
select measure, message from {{ ref('weight_notices') }}
union all by name
select measure, message from {{ ref('thin_data') }}
