-- depends_on: {{ ref('population_problems') }}
-- depends_on: {{ ref('covariate_problems') }}
with grave as (select * from {{ ref('excesses') }} where is_grave)

{{ unless_allowed('parts_over_whole', 'grave') }}
