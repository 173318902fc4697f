{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 1500000}) }}

with states as (select * from {{ ref('state_tracts') }})

select measure, state, unnest(place_people(kinds, strata, tracts)[1])  -- noqa: AL03
from {{ ref('explained_strata') }}
inner join {{ ref('kind_logits') }} using (measure)
inner join states using (state)
