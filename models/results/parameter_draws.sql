select
    measure,
    fit,
    parameter,
    generate_subscripts(draws, 1)::int as draw,
    unnest(draws) as value
from ({{ shown_effects() }}) as effects
