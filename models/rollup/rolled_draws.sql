{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with tracts as (
    select measure, stratum, population, draws from {{ ref('tract_draws') }}
    where {{ in_batch(['measure', 'state']) }}
),

whole_tracts as (
    select state, level, geoid, stratum from {{ ref('area_tracts') }}
    where cells is null and {{ in_batch(['state']) }}
),

crude as (
    select * from tracts
    inner join whole_tracts using (stratum)
    union all by name
    select * replace (draws::float[] as draws) from {{ ref('piece_draws') }}
),

parts as (
    select * exclude (stratum), stratum as part, 'crude' as dimension, '' as subgroup from crude
    union all by name
    select * exclude (county), county as part from {{ ref('group_draws') }}
)

select
    measure, state, level, geoid, dimension, subgroup,
    sum(parts.population order by part) as population,
    {{ mean_draws('parts.draws', 'parts.population', 'part') }} as draws  -- noqa: PRS
from parts
group by measure, state, level, geoid, dimension, subgroup
