with measures as (select * from {{ ref('study_measures') }}),

responses as (select * from {{ ref('responses') }}),

by_age as (
    select
        responses.measure,
        case
            when responses.age_from < 45 then 'under 45'
            when responses.age_from < 65 then '45-64'
            else '65+'
        end as age,
        count(responses.is_case) as answers,
        count(*) as records,
        answers / records as share
    from responses
    inner join measures using (measure)
    where
        measures.asked_years is null and measures.among is null and responses.age_from is not null
        and (responses.in_universe or responses.exclusion = 'no yes or no answer')
    group by all
),

gaps as (
    select
        measure,
        low.age as low_age,
        low.share as low_share,
        high.age as high_age,
        high.share as high_share,
        (low.answers + high.answers) / (low.records + high.records) as pooled,
        sqrt(pooled * (1 - pooled) * (1 / low.records + 1 / high.records)) as se
    from by_age as low
    inner join by_age as high using (measure)
    where low.share < 0.8 * high.share
)

select
    measure,
    format(
        'It is answered by {:.0f}% of records aged {} but {:.0f}% of those {}, yet `population` '
        || 'and `estimate` cover everyone. If `asked` holds a condition, such as having a disease, '
        || 'move that to `among`.',
        100 * low_share, low_age, 100 * high_share, high_age
    ) as message
from gaps
where high_share - low_share > 3 * se
qualify
    row_number() over (partition by measure order by low_share - high_share, low_age, high_age) = 1
union all
select
    measure,
    format(
        'No census counts those {}, so `population` takes their share of each age, sex and race '
        || 'from the survey. That share is the same in every area, and its error is not in the '
        || 'intervals. Records outside the universe are excluded under "no yes or no answer".',
        among
    )
from measures
where among is not null
