select
    *,
    {{ age_band('age_from') }} as age_band,
    ((dense_rank() over (order by age_band) - 1) * 8 + cell % 8)::int as cell_group
from {{ ref('cells') }}
