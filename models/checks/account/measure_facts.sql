with measures as (select * from {{ ref('study_measures') }}),

-- Other states serve only if none of the study's own asked.
answered as (
    select measure, is_case, weight, state in (select geoid from {{ ref('coverage') }}) as in_study
    from {{ ref('pooled_responses') }}
    where in_universe
    qualify in_study = bool_or(in_study) over (partition by measure)
),

rates as (
    select
        measure,
        count(*) as records,
        sum(weight * is_case::int order by weight, is_case) / sum(weight order by weight) as rate
    from answered
    group by measure
),

predictors as (
    select measure, covariate || ' (' || file || ')' as name
    from measures
    inner join {{ ref('covariate_sources') }} on chosen
    where
        case
            when
                model = 'relative_risk'
                then variant != '1' and covariate in ('poverty', 'rural_urban')
            when model = 'incidence' and variant != 'pooled' then false
            else covariate != 'rural_urban' and {{ is_predictor('covariate') }}
        end
    union all
    select measure, 'own ' || factor from {{ ref('measure_factors') }}
    where is_used
    union all
    select measure, 'own education' from measures
    where model = 'relative_risk'
)

select
    measure,
    1 as position,
    'records used' as topic,
    format('{:,} of {:,} records can be used', count(*) - count(exclusion), count(*)) as detail,
    (count(*) - count(exclusion))::double as value
from {{ ref('responses') }}
group by measure
union all
select
    measure,
    2,
    'weighted rate',
    format('{:.1f}% of {:,} answers', 100 * rate, records)
    || if(model = 'incidence', ' have the condition', ''),
    rate
from rates
inner join measures using (measure)
where records >= (select min_respondents from {{ ref('study_facts') }})
union all
select measure, 3, 'records lost', format('{}: {:,}', reason, records), records
from {{ ref('exclusions') }}
union all
select
    measure,
    4,
    'predictors',
    concat_ws(', ', 'age, sex, race', string_agg(name, ', ' order by name)),
    null
from measures
left join predictors using (measure)
group by measure
