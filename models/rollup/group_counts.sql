{{ config(meta={
    'batch_by': ['measure', 'state'], 'batch_rows': 10000, 'only_for': 'is_incidence'
}) }}

with people as ({{ batch_of(ref('class_people'), 'measure', 'state') }}),

rates as ({{ batch_of(ref('class_rates'), 'measure', 'state') }}),

-- One list holds the new cases of every draw, and then the people at risk.
in_counties as (
    select
        people.*,
        list_transform(
            rates.new_cases || rates.at_risk, lambda rate: rate * people.people  -- noqa: RF02
        ) as counts
    from people
    inner join rates
        on
            people.measure = rates.measure
            and people.county = rates.county
            and people.class_age = rates.age
            and people.sex = rates.sex
            and people.race = rates.race
),

in_classes as (
    select
        measure, state, level, geoid, age, sex, race,
        {{ sum_draws('counts', 'county') }} as counts  -- noqa: PRS
    from in_counties
    group by all
),

grouped as (
    select
        *,
        unnest(['crude', 'age', 'sex', 'race']) as dimension,
        unnest(['', age, sex, race]) as subgroup
    from in_classes
)

select
    measure, state, level, geoid, dimension, subgroup,
    {{ sum_draws('counts', 'age, sex, race') }} as counts  -- noqa: PRS
from grouped
group by all
