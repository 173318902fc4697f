{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select measure, state, stratum[:5] as county, list(struct_pack(stratum, logits, tilts)) as strata
from {{ ref('spread_strata') }}
group by all
