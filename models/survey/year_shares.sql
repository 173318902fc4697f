with responses as (select * from {{ ref('responses') }})

select
    measure,
    state,
    year,
    count(*) / sum(count(*)) over (partition by measure, state) as share
from responses
group by measure, state, year
having count(is_case) > 0
