{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select
    term || coalesce(
        '[' || nullif(
            concat_ws(', ', age, sex, race, education, income, geoid, covariate, year), ''
        ) || ']',
        ''
    ) as parameter,
    *
from {{ cached_tables('draws', listing='fitted') }}
