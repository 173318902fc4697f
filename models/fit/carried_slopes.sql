select measure, fit, unnest(slopes, recursive := true)
from {{ ref('fitted') }}
