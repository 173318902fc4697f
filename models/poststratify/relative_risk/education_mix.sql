{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with effects as (
    select * from {{ ref('effects') }}
    where term = 'education' and {{ in_batch(['measure']) }}
),

education as ({{ batch_of(ref('stratum_education'), 'state') }}),

risks as (
    select
        measure,
        sex,
        list_zip(
            any_value(draws) filter (education = 'high_school'),
            any_value(draws) filter (education = 'some_college'),
            any_value(draws) filter (education = 'college')
        ) as log_risks
    from effects
    group by all
),

shares as (
    select
        state,
        county,
        stratum,
        sex,
        sum(if(education = 'less_than_high_school', share, 0)) as less_than_high_school,
        sum(if(education = 'high_school', share, 0)) as high_school,
        sum(if(education = 'some_college', share, 0)) as some_college,
        sum(if(education = 'college', share, 0)) as college
    from education
    group by all
)

select
    risks.measure,
    shares.state,
    shares.county,
    shares.stratum,
    shares.sex,
    list_transform(
        risks.log_risks,
        lambda draw: ln(
            shares.less_than_high_school + shares.high_school * exp(draw[1])
            + shares.some_college * exp(draw[2]) + shares.college * exp(draw[3])
        )
    ) as log_mix
from shares
inner join risks on shares.sex = risks.sex
