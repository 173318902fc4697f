with measures as (select * from {{ ref('study_measures') }}),

held_out_rates as (select * from {{ ref('held_out_rates') }}),

agreement as (select * from {{ ref('agreement') }}),

in_sample (level, comparison) as (
    values
    ('total', 'all'),
    ('total', 'demographic groups'),
    ('state', 'all'),
    ('state', 'demographic groups'),
    ('county', '50+ records'),
    ('county', '50+ records, CV up to 0.3')
),

-- Each is reported, whether or not it has a pair.
comparisons as (
    select measures.measure, in_sample.* from measures
    cross join in_sample
    union all
    select measures.measure, own.level, in_sample.comparison from measures
    cross join (select distinct level from {{ ref('answer_areas') }}) as own
    inner join in_sample on in_sample.level = 'county'
    union all
    select distinct measure, level, 'held-out ' || held_out from held_out_rates
)

select * replace (coalesce(areas, 0) as areas, coalesce(pairs, 0) as pairs)
from comparisons
left join agreement using (measure, level, comparison)
