{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select state, list(struct_pack(level := 'tract', geoid := stratum, stratum, cells)) as tracts
from {{ ref('tract_cells') }}
where {{ in_batch(['state']) }}
group by state
