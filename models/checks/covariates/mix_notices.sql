with factors as (select * from {{ ref('measure_factors') }}),

used as (select distinct factor from factors where is_used),

respondents as (select * from {{ ref('respondents') }}),

strata as (select distinct state, stratum from {{ ref('population_units') }})

select
    measure,
    case
        when is_used
            then format(
                'Respondents'' own {} is matched to each area''s {}.',
                factor, replace(source, factor || ' table', 'counts')
            )
        when is_in_survey
            then format(
                'Respondents'' own {} is not used, since no table gives it for the areas within a '
                || 'state. ACS table {} would sharpen the map.',
                factor, if(factor = 'income', 'B19001', 'B15003')
            )
        else
            format(
                'Respondents'' own {0} is not used, since under half the records give it. If its '
                || 'column has another name, give that for `{0}` under `survey_columns`.',
                factor
            )
    end as message
from factors
where is_in_survey or source is not null
union all by name
select
    format(
        '{:,} areas with adults have no usable {}, and lean as the area around them does: {}.',
        count(*), factor, {{ a_few('stratum') }}
    ) as message
from {{ ref('filled_shares') }}
semi join used using (factor)
group by factor
union all by name
select
    format(
        'In {:,} areas low income is far commoner than the state''s level and any education table '
        || 'foretell, as near a campus. Only part of it counts: {}.',
        count(*), {{ a_few('geoid') }}
    ) as message
from {{ ref('area_gaps') }}
semi join used using (factor)
where cut = 1 and left_out > 0 and geoid in (select stratum from strata)
having count(*) > 0
union all by name
select
    format(
        'The tables of {} hold only part of these states, and are set to the survey''s '
        || 'level {}: {}.',
        factor,
        if(centre is null, 'by the gap in other states', 'in the counties that they hold whole'),
        {{ a_few('state') }}
    ) as message
from {{ ref('level_shifts') }}
semi join used using (factor)
semi join (select * from {{ ref('table_reach') }} where is_factor and not is_whole) as reach
    on factor = reach.subject and state = reach.geoid
where cut = 1 and state in (select state from strata)
group by factor, centre
{%- for factor in ['education', 'income'] %}
union all by name
select
    format(
        '{:,} records of {} have a value of {{ factor }} that is none of CDC''s codes. '
        || 'It counts as unknown.',
        count(*), file
    ) as message
from respondents
where {{ factor }}_is_odd
group by file
{%- endfor %}
union all by name
select distinct
    'Some records give income only in CDC''s computed groups, which have no cut at $75,000. All '
    || 'incomes from $50,000 count as one level, named 50000-74999.' as message
from respondents
where income_is_coarse and 'income' in (select factor from used)
