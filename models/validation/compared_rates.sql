with rates as (select * exclude (draws, population_draws) from {{ ref('large_rates') }}),

areas as (select * from {{ ref('areas') }}),

direct_rates as (
    select * from {{ ref('shown_direct_rates') }}
    where year is null
),

training_rates as (select * from {{ ref('training_rates') }}),

held_out_rates as (select * from {{ ref('held_out_rates') }}),

surveyed as (
    select
        rates.measure, rates.level, rates.geoid, rates.subgroup, rates.population, rates.estimate,
        areas.partly_covered
    from rates
    inner join areas using (level, geoid)
    semi join direct_rates using (measure, level, geoid)
    where rates.level != 'total' and rates.dimension != 'adjusted'
),

without_total as (
    select measure from surveyed
    where level = 'state' and partly_covered
),

modelled as (
    select measure, level, geoid, subgroup, estimate from surveyed
    where not partly_covered
    union all
    -- The direct total holds only the states that the survey reached, so this one does too.
    select
        measure,
        'total',
        'total',
        subgroup,
        sum(population * estimate order by geoid) / sum(population order by geoid)
    from surveyed
    where level = 'state' and measure not in (select measure from without_total)
    group by measure, subgroup
    union all
    -- A local survey has no state, and its total is the study's.
    select measure, level, geoid, subgroup, estimate from rates
    where level = 'total' and dimension != 'adjusted' and measure not in (
        select measure from direct_rates where level = 'state'
    )
),

pairs as (
    select direct_rates.*, modelled.estimate as modelled
    from direct_rates
    inner join modelled using (measure, level, geoid, subgroup)
    where
        direct_rates.estimate is not null
        and (direct_rates.level in ('state', 'total') or direct_rates.respondents >= 50)
),

labelled as (
    select
        *,
        case
            when dimension != 'crude' then 'demographic groups'
            when level not in ('state', 'total') then '50+ records'
            else 'all'
        end as comparison
    from pairs
    union all
    select *, '50+ records, CV up to 0.3'
    from pairs
    where level not in ('state', 'total') and estimate > 0 and se <= 0.3 * estimate
)

select
    measure, level, comparison, geoid, subgroup, 0 as fold, respondents, modelled,
    estimate as direct
from labelled
union all
select
    held.measure,
    held.level,
    'held-out ' || held.held_out as comparison,
    held.geoid,
    '' as subgroup,
    held.fold,
    held.respondents,
    training_rates.estimate as modelled,
    held.estimate as direct
from held_out_rates as held
inner join training_rates using (measure, held_out, fold, level, geoid)
inner join pairs using (measure, level, geoid)
where pairs.dimension = 'crude'
