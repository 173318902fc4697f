with factors as (select * from {{ ref('measure_factors') }}),

reach as (select * from {{ ref('table_reach') }}),

measures as (select * from {{ ref('study_measures') }}),

study_facts as (select * from {{ ref('study_facts') }}),

coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

-- A slope is learned between these, and an area is measured from the one that it lies in.
surveyed as (
    select distinct
        if(count(county) over () > 0, county, state) as geoid
    from {{ ref('survey_areas') }}
),

with_slopes as (
    select reach.subject from reach
    semi join surveyed using (geoid)
    where not reach.is_factor
    group by reach.subject
    having count(*) >= 3
),

used as (
    select distinct with_slopes.subject from with_slopes
    inner join measures on {{ is_predictor('with_slopes.subject') }}
    where not measures.as_published and measures.slopes = 'limited'
),

lacking as (
    select
        reach.*,
        any_value(factors.source) as source,
        '`socioeconomic: []`' as setting
    from reach
    inner join factors on reach.subject = factors.factor and factors.is_used
    where
        reach.is_factor and length(reach.geoid) = 2 and reach.adults is not null
        and reach.subject not in (select factor from {{ ref('level_shifts') }})
    group by all
    union all by name
    select reach.*, reach.subject as source, '`predictors: []`' as setting from reach
    semi join used using (subject)
    semi join surveyed using (geoid)
    semi join (select * from coverage where share < 1) as cut using (geoid)
    -- The sliver of a state that a ZCTA reaches into is not worth a stop.
    where not reach.is_factor and not reach.is_whole and reach.in_parts > 0.01
),

problems as (
    select
        first(
            'The ' || source || ' that the files give ' || if(
                is_whole,
                'is of no state with respondents, so nothing sets it beside the survey.',
                format(
                    'covers only about {:.0f}% of the adults of {}, so nothing says how these '
                    || 'areas compare with the rest of it.',
                    100 * in_parts, coalesce(states.name, 'area ' || geoid)
                )
            )
            order by is_factor desc, geoid asc
        ) as cause,
        format(
            'Under `covariates`, give it for every tract or county of each surveyed state in the '
            || 'study, or add a row for the whole of each county and state that is cut. The '
            || 'population files can stay as they are. Or set {} to do without it.',
            string_agg(distinct setting, ' and ' order by setting)
        ) as fix
    from lacking
    left join states on lacking.geoid = states.state
    having count(*) > 0
    union all
    select
        format(
            'The measure `{}` has `{}` under `socioeconomic`, but {}.', measure, factor,
            if(is_in_survey, 'no table gives it for areas', 'under half its records give it')
        ),
        case
            when not is_in_survey
                then format('Name its column for `{}` under `survey_columns`.', factor)
            when factor = 'education' then 'List ACS table B15003 or B15002 under `covariates`.'
            else 'List ACS table B19001, B19013 or C17002 under `covariates`.'
        end
    from factors
    where is_named and not is_used
)

select study_facts.study_file as file, problems.* from problems
cross join study_facts
