{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

{{ batch_of(ref('spread_strata'), 'measure', 'state') }}
union all
select measure, state, unnest(strata, max_depth := 2)  -- noqa: AL03
from {{ ref('education_logits') }}
where {{ in_batch(['measure', 'state']) }}
