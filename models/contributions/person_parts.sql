{{ config(meta={'batch_by': ['measure']}) }}

with study as (
    select measure, list(struct_pack(state, people)) as states from {{ ref('placed_people') }}
    where {{ in_batch(['measure']) }}
    group by measure
)

select measure, share_rates(kinds, states) as parts
from study
inner join {{ ref('kind_logits') }} using (measure)
