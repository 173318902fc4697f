{{ config(meta={'batch_by': ['measure'], 'batch_measures': 8}) }}

with areas as (select * from {{ ref('areas') }}),

area_counties as (select * from {{ ref('area_counties') }}),

survey_cells as ({{ batch_of(ref('survey_cells'), 'measure') }}),

fitted as ({{ batch_of(ref('fitted'), 'measure') }}),

filled as ({{ batch_of(ref('filled_areas'), 'measure') }}),

thin_data as (select * from {{ ref('thin_data') }}),

conditional as (
    select measure from {{ ref('study_measures') }}
    where among is not null
),

sampled as (
    select measure, geoid, count(newness) > 0 as has_onsets
    from (select *, unnest([state, county]) as geoid from survey_cells) as placed
    group by all
),

answer_areas as (select * from {{ ref('answer_areas') }}),

linking as (
    select measure from {{ ref('study_measures') }}
    where model = 'multilevel' and not as_published
),

-- The survey's own areas that have an effect and respondents, and the counties that they reach.
measured as (
    select distinct measure, level, geoid
    from survey_cells
    inner join answer_areas using (area_key)
    semi join linking using (measure)
    where is_linked
),

reached as (
    select distinct measure, state, county from measured
    inner join {{ ref('area_links') }} using (level, geoid)
),

measures as (
    select
        measure,
        bool_and(converged) as converged,
        bool_or(has_counties) as has_counties,
        bool_or(terms_left_out) as terms_left_out,
        measure in (select measure from sampled where has_onsets) as is_incidence
    from fitted
    group by measure
),

thin_measures as (
    select measure, string_agg(distinct flag, '; ' order by flag) as flags from thin_data
    where state is null
    group by measure
),

reach as (
    select
        measures.*,
        area_counties.level,
        area_counties.geoid,
        bool_or(area_counties.is_countable) as is_countable,
        count(*) as counties,
        count(in_county.geoid) as counties_sampled,
        count(reached.county) as counties_reached,
        -- A metro's respondents count in one state, and speak for its counties in the others.
        count(coalesce(in_state.geoid, if(level = 'state', null, reached.state)))
            as counties_in_sampled_states,
        count(thin_data.state) as counties_in_thin_states,
        any_value(thin_data.flag) as thin_state_flag,
        bool_or(in_state.has_onsets) as has_onsets
    from measures
    cross join area_counties
    left join sampled as in_county
        on measures.measure = in_county.measure and area_counties.county = in_county.geoid
    left join sampled as in_state
        on measures.measure = in_state.measure and area_counties.state = in_state.geoid
    left join reached
        on measures.measure = reached.measure and area_counties.county = reached.county
    left join thin_data
        on measures.measure = thin_data.measure and area_counties.state = thin_data.state
    group by all
)

select
    reach.measure,
    reach.level,
    reach.geoid,
    areas.name,
    own.level is not null as is_surveyed,
    reach.is_countable or is_surveyed as is_countable,
    concat_ws(
        '; ',
        thin_measures.flags,
        case
            when reach.counties_in_thin_states = reach.counties_in_sampled_states
                then reach.thin_state_flag
        end,
        case
            when reach.counties_in_sampled_states = 0 then 'no respondents in the state'
            when reach.counties_in_sampled_states < reach.counties
                then 'no respondents in some of its states'
        end,
        case
            when reach.level in ('state', 'total') then null
            when measured.geoid is not null then null
            when not reach.has_counties and reach.counties_reached > 0
                then 'survey places people only in larger areas'
            when not reach.has_counties and reach.measure in (select measure from reached)
                then 'outside the areas that were surveyed'
            when not reach.has_counties then 'survey names no county, so county spread is assumed'
            when reach.counties_sampled + reach.counties_reached = 0
                then 'no respondents in the county'
        end,
        case
            when (select bool_or(spans_ages) from {{ ref('answer_cells') }})
                then 'survey gives ages in bands'
        end,
        case
            when reach.is_incidence and not reach.has_onsets then 'no ages at onset in the state'
        end,
        case
            when reach.is_incidence and not reach.is_countable
                then 'part of a county, at the county''s rates'
        end,
        case
            when reach.measure in (select conditional.measure from conditional)
                then 'share in the universe is from the survey, the same in every area'
        end,
        case when quarters.geoid is not null then 'most people live in group quarters' end,
        case when filled.geoid is not null then 'covariate filled in' end,
        case when reach.terms_left_out then 'terms left out of the model' end,
        case when not reach.converged then 'fit did not converge' end
    ) as flags,
    areas.partly_covered
from reach
left join areas using (level, geoid)
left join {{ ref('in_group_quarters') }} as quarters using (level, geoid)
left join thin_measures using (measure)
left join (select distinct level from answer_areas) as own using (level)
left join measured using (measure, level, geoid)
left join filled using (measure, level, geoid)
