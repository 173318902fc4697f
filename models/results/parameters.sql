select
    measure,
    fit,
    parameter,
    term,
    age,
    sex,
    race,
    education,
    geoid,
    covariate,
    {{ summarise('draws') }},
    income
from {{ ref('effects') }}
