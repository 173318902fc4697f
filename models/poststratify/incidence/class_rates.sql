{{ config(meta={
    'batch_by': ['measure', 'state'], 'batch_rows': 10000, 'only_for': 'is_incidence'
}) }}

with effects as (
    select * from {{ ref('effects') }}
    where ends_with(term, 'class') and {{ in_batch(['measure']) }}
),

counties as (
    select * from {{ ref('county_logits') }}
    semi join {{ ref('class_people') }} using (measure, state, county)
    where {{ in_batch(['measure', 'state']) }}
),

-- An effect of a class holds everywhere, or in one state, or in one county.
places as (select *, unnest(list_distinct(['', state, county])) as geoid from counties),

terms as (
    select
        places.* exclude (sex, geoid),
        effects.age,
        effects.sex,
        effects.race,
        effects.parameter,
        effects.draws
    from places
    inner join effects
        on
            places.measure = effects.measure
            and places.fit = effects.fit
            and places.geoid = coalesce(effects.geoid, '')
),

parts as (
    select
        measure,
        state,
        county,
        age,
        sex,
        race,
        ends_with(fit, ': prevalence') as is_prevalence,
        list_transform(
            list_zip(any_value(logits), {{ sum_draws('draws', 'parameter') }}),  -- noqa: PRS
            lambda pair: 1 / (1 + exp(-pair[1] - pair[2]))
        ) as rates
    from terms
    group by all
),

paired as (
    select
        prevalence.* exclude (is_prevalence, rates),
        list_zip(prevalence.rates, share_new.rates) as pairs
    from parts as prevalence
    inner join parts as share_new using (measure, county, age, sex, race)
    where prevalence.is_prevalence and not share_new.is_prevalence
)

select
    * exclude (pairs),
    list_transform(pairs, lambda pair: pair[1] * pair[2]) as new_cases,
    list_transform(pairs, lambda pair: 1 - pair[1] * (1 - pair[2])) as at_risk
from paired
