{{ config(meta={'batch_by': ['state']}) }}

select state, county, cell, sum(population) as population
from {{ ref('stratum_cells') }}
where {{ in_batch(['state']) }}
group by all
