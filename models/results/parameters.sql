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
    income,
    year::smallint as year
from ({{ shown_effects() }}) as effects
