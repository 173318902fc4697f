with answers as (select * from {{ ref('answer_areas') }}),

facts as (select * from {{ ref('study_facts') }}),

frames as (select * from {{ ref('survey_frames') }}),

given_levels as (
    select distinct level from {{ ref('areas') }}
    where level not in ('state', 'county', 'total')
),

areas as (
    select level, geoid, is_linked, sum(records)::bigint as records from answers
    group by all
),

levels as (
    select
        level,
        level in (select level from given_levels) as is_given,
        count(*) filter (is_linked) as linked,
        count(*) - linked as unlinked,
        coalesce(sum(records) filter (not is_linked), 0)::bigint as unlinked_records,
        count(*) filter (not is_linked and records < least(3, min_respondents)) as unlisted,
        (select count(*) from {{ ref('respondents') }}) - sum(records)::bigint as unplaced,
        -- A code that few records share could be someone's own.
        coalesce(
            ', such as ' || nullif(array_to_string(
                min(geoid, 5) filter (not is_linked and records >= min_respondents), ', '
            ), ''),
            ''
        ) as examples
    from areas
    cross join facts
    group by level
)

select
    null::varchar as measure,
    format(
        'Nothing links `{}` to the population, so its {:,} areas get direct estimates, but no '
        || 'effect in the model, modelled rate or validation. {}{}',
        level, unlinked,
        case
            when is_given
                then format('None of the survey''s codes{} is one of the study''s.', examples)
            when level = 'tract' then 'Under `population`, list a table of tracts.'
            when level = 'metro'
                then 'Under `geography`, list the Census Bureau''s delineation file (List 1).'
            else format(
                'Under `geography`, list a table with the columns `tract` (or `block` or '
                || '`county`) and `{}`.', level
            )
        end,
        coalesce((
            select ' The files give the levels ' || string_agg(level, ', ' order by level) || '.'
            from given_levels
            where not is_given
        ), '')
    ) as message
from levels
where linked = 0
union all
select
    null,
    format(
        '{:,} records are in areas of `{}` that the population lacks ({:,} in all{}). Those get '
        || 'only direct estimates. If they lie in the study, check that the geography file is of '
        || 'the survey''s year.',
        unlinked_records, level, unlinked, examples
    )
from levels
where linked > 0 and unlinked > 0
union all
select
    null,
    format(
        '{:,} codes of `{}` that no file knows are each in under 3 records, and are not published.',
        unlisted, level
    )
from levels
where unlisted > 0
union all
select null, format('{:,} records give no `{}`. They count in all larger areas.', unplaced, level)
from levels
where unplaced > 0
union all
select
    measure,
    format(
        'Its method gives `{}` no effect, so those areas get direct estimates and validation only.',
        level
    )
from {{ ref('study_measures') }}
cross join levels
where linked > 0 and (model != 'multilevel' or as_published)
union all
select
    null,
    'A SMART metro file stands only for its metros, so states and the total get no direct '
    || 'estimate. A metro that crosses a border counts in one state. Rates outside the surveyed '
    || 'metros assume that those places are like them.'
from frames
having bool_or(is_metro)
union all
select
    null,
    format(
        'The survey covers only some counties of state {}, so the state has no direct rate: {}.',
        state, {{ first_of('counties') }}
    )
from frames
where not is_metro
