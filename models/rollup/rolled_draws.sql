{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

-- A whole tract is named by its code, and a piece of one by its area too.
with parts as (
    select measure, state, stratum as part, population, draws from {{ ref('tract_draws') }}
    where {{ in_batch(['measure', 'state']) }}
    union all
    select measure, state, concat_ws(' ', stratum, level, geoid), population, draws::float[]
    from {{ ref('piece_draws') }}
),

members as (
    select
        state, level, geoid,
        list(if(cells is null, stratum, concat_ws(' ', stratum, level, geoid))) as parts
    from {{ ref('area_tracts') }}
    where {{ in_batch(['state']) }}
    group by all
),

drawn as (
    select measure, state, list(struct_pack(part, population, draws)) as parts from parts
    group by all
),

areas as (
    select state, list(struct_pack(level, geoid, parts)) as areas from members
    group by state
)

select
    measure, state, 'crude' as dimension, '' as subgroup,
    unnest(average_draws(parts, areas), max_depth := 2)  -- noqa: AL03
from drawn
inner join areas using (state)
union all by name
select * from {{ ref('group_draws') }}
