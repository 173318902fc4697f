select measure, fit, unnest(slopes, recursive := true)  -- noqa: AL03
from {{ ref('fitted') }}
