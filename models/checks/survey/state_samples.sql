with responses as (select * from {{ ref('responses') }}),

year_shares as (select * from {{ ref('year_shares') }}),

used as (
    select responses.measure, responses.state, responses.weight * year_shares.share as weight
    from responses
    inner join year_shares
        on
            responses.measure = year_shares.measure
            and responses.state = year_shares.state
            and responses.year is not distinct from year_shares.year
    where responses.exclusion is null
),

totals as (
    select
        measure,
        state,
        count(*) as respondents,
        sum(weight order by weight) as total,
        sum(weight * weight order by weight) as squares,
        max(weight) as largest
    from used
    group by all
)

select
    measure,
    state,
    respondents,
    round(total * total / squares, 6) as effective_size,
    round(largest / total, 9) as largest_share
from totals
