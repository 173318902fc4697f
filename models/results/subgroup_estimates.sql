with rates as (select * from {{ ref('flagged_rates') }}),

facts as (select * from {{ ref('study_facts') }})

-- Set beside another measure's, a small count or a zero could give one person's answer.
select
    rates.* exclude (respondents, flags, adjusted_estimate, adjusted_ci_lower, adjusted_ci_upper),
    if(greatest(rates.respondents, 1) < facts.min_respondents, null, rates.respondents)
        as respondents,
    rates.flags
from rates
cross join facts
where rates.dimension != 'crude'
