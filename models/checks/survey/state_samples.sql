select
    measure,
    state,
    count(*) as respondents,
    round(sum(weight order by weight) ^ 2 / sum(weight * weight order by weight), 6)
        as effective_size,
    round(max(weight) / sum(weight order by weight), 9) as largest_share
from {{ ref('pooled_responses') }}
where exclusion is null
group by measure, state
