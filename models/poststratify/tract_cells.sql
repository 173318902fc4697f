{{ config(meta={'batch_by': ['state']}) }}

select state, county, stratum, list(struct_pack(cell, population)) as cells
from {{ ref('stratum_cells') }}
where {{ in_batch(['state']) }}
group by all
