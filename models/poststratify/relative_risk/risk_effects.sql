{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with effects as (select * from {{ ref('effects') }}),

measures as (select * from {{ ref('study_measures') }})

-- The model's `other` group and its last age are repeated for each of the cells that they cover.
select
    effects.* replace (if(effects.age = '75-79', '75+', effects.age) as age),
    list_transform(effects.draws, lambda value: exp(value)) as risks
from effects
inner join measures on effects.measure = measures.measure
where
    measures.model = 'relative_risk'
    and coalesce(effects.race, 'other') in ('white', 'black', 'hispanic', 'other')
    and effects.age is distinct from '80+'
