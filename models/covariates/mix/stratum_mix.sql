{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with leaned as (
    select
        strata.stratum,
        mix.cell,
        mix.education,
        mix.income,
        mix.share * strata.leans[mix.kind] as leaned
    from {{ ref('stratum_leans') }} as strata
    cross join {{ ref('survey_mix') }} as mix
)

select * exclude (leaned), leaned / sum(leaned) over (partition by stratum, cell) as share
from leaned
