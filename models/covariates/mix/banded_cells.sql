with banded as (
    select
        *,
        (age_from >= 25)::int + (age_from >= 45)::int + (age_from >= 65)::int as band
    from {{ ref('cells') }}
)

select
    * exclude (band),
    ['18-24', '25-44', '45-64', '65+'][band + 1] as age_band,
    (band * 8 + cell % 8)::int as cell_group
from banded
