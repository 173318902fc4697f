with samples as (select * from {{ ref('state_samples') }}),

states as (select * from {{ ref('states') }}),

coverage as (select * from {{ ref('coverage') }}),

responses as (select * from {{ ref('responses') }}),

measures as (select * from {{ ref('study_measures') }}),

-- The relative risk model fits each sex apart.
fits as (
    select
        responses.measure,
        if(measures.model = 'relative_risk', responses.sex || ' ', '') as who,
        count(*) filter (responses.is_case) as cases,
        count(*) filter (not responses.is_case) as others,
        count(responses.newness) as onsets,
        sum(responses.newness) as new_cases
    from responses
    left join measures using (measure)
    where responses.exclusion is null
    group by all
),

-- The share of cases that are new is a fit of its own, so it needs both kinds too.
kinds as (
    select
        measure,
        who || unnest(['cases', 'non-cases', 'new cases', 'earlier cases']) as kind,
        unnest([cases, others, new_cases, onsets - new_cases]) as records
    from fits
),

named as (
    select samples.*, coalesce(states.postal_code, samples.state) as name
    from samples
    left join states using (state)
)

-- A rate from 20 cases has a relative error of 22% before any is shared out among areas.
select
    measure,
    null::varchar as state,
    'too few cases or non-cases' as flag,
    format(
        'The records used hold fewer than 20 {}, so the rates rest largely on the priors. Check '
        || 'the measure against the codebook, or pool more years.',
        string_agg(kind, ' and fewer than 20 ' order by kind)
    ) as message
from kinds
where records < 20
group by measure
union all by name
select
    measure,
    'no respondents of one sex' as flag,
    format(
        'Every respondent is {0}, so the rates of the other sex are guesses. Check {1}. If only '
        || 'one sex is asked, set `sex: {0}`.',
        min(sex), {{ column_for("'sex'") }}
    ) as message
from responses
where exclusion is null and measure in (select measure from measures where measures.sex is null)
group by measure
having count(distinct sex) = 1
union all by name
-- The effects of age, sex and race are shared, so the harm reaches every state.
select
    measure,
    'a few weights swamp the rest' as flag,
    format(
        'A few weights swamp the rest in {}, so rates and intervals may be far off. Check the '
        || 'largest for a slip or a code for missing, or trim them.',
        string_agg(name, ', ' order by name)
    ) as message
from named
where
    (largest_share > 0.05 and largest_share * respondents > 20)
    or respondents > 20 * effective_size
group by measure
union all by name
-- NCHS presents no proportion with an effective size under 30.
select
    measure,
    state,
    'few respondents in the state' as flag,
    format(
        'The effective sample in {} is under 30, so its rates rest largely on other states or on '
        || 'the priors.',
        name
    ) as message
from named
where effective_size < 30 and state in (select geoid from coverage)
union all by name
select measure, flag, message from {{ ref('doubtful_codes') }}
