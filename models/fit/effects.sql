{{ config(materialized='view') }}

select
    term || coalesce(
        '[' || nullif(
            concat_ws(', ', age, sex, race, education, income, geoid, covariate, year), ''
        ) || ']',
        ''
    ) as parameter,
    *
from {{ cached_tables('draws', listing='fitted') }}
