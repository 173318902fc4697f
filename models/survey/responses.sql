-- A question that nobody was asked is told before the records that it would leave unusable.
-- depends_on: {{ ref('question_problems') }}
{{ config(meta={'batch_by': ['measure'], 'batch_measures': 8}) }}

with respondents as (select * from {{ ref('respondents') }}),

questions as ({{ batch_of(ref('questions'), 'measure') }}),

answers as ({{ batch_of(ref('given_answers'), 'measure') }}),

onsets as ({{ batch_of(ref('onsets'), 'measure') }}),

measures as (select * from {{ ref('study_measures') }}),

coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

other_territories as (
    select state from states
    where territory and state not in (select geoid from coverage)
),

joined as (
    select
        questions.measure,
        respondents.*,
        answers.is_case,
        onsets.newness,
        onsets.onset_exclusion,
        -- A question from an optional module is blank in the states that left it out.
        count(answers.is_case) over (
            partition by questions.measure, respondents.year, respondents.state
        ) > 0 as state_asked
    from respondents
    inner join questions using (file)
    left join answers using (measure, case_sql, file, record)
    left join onsets using (measure, file, record)
    where respondents.year is not distinct from questions.year
),

judged as (
    select
        joined.* exclude (state_asked),
        case
            when joined.state is null then 'no state'
            when joined.state in (select state from other_territories)
                then 'territory outside the study'
            when not joined.state_asked then 'not asked in that state and year'
            when joined.weight is null then 'no positive weight'
            when joined.age_from > measures.age_to or joined.age_to < measures.age_from
                then 'outside the measure''s ages'
            when joined.sex != measures.sex then 'outside the measure''s sex'
            when joined.is_case is null then 'no yes or no answer'
            when
                coalesce(joined.age_from, 18) < measures.age_from
                or coalesce(joined.age_to, 120) > measures.age_to
                then 'no age'
            when joined.sex is null and measures.sex is not null then 'no sex'
        end as not_in_universe,
        measures.model = 'relative_risk' as needs_education,
        -- The paper leaves out records with no county. A file with none at all keeps them.
        measures.as_published and count(joined.county) filter (joined.is_case is not null) over (
            partition by joined.measure
        ) > 0 as needs_county
    from joined
    inner join measures using (measure)
)

select
    * exclude (not_in_universe, needs_county, needs_education),
    not_in_universe is null as in_universe,
    case
        when not_in_universe is not null then not_in_universe
        when age_from is null then 'no age'
        when sex is null then 'no sex'
        when race is null then 'no race'
        when education is null and needs_education then 'no education'
        when county is null and needs_county then 'no county'
    end as exclusion
from judged
