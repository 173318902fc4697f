{{ config(
    meta={'batch_by': ['state'], 'only_with': 'yearly_changes'}
) }}

with changes as (select * from {{ ref('yearly_changes') }}),

cells as (select * from {{ ref('cells') }}),

counties as (select distinct state, county from {{ ref('county_cells') }}),

factors as (
    {{ growth_factors() }}
),

years as (select distinct year from changes),

in_batch as (
    select distinct level, geoid from {{ ref('area_tracts') }}
    where {{ in_batch(['state']) }}
),

people as not materialized (
    select
        pieces.* replace ({{ exact('population * coalesce(factor, 1)') }} as population),
        year
    from {{ ref('pieces') }} as pieces
    cross join years
    left join factors using (year, state, county, cell)
),

tracts as (
    select year, state, county, stratum, list(struct_pack(cell, population)) as cells from people
    where level = 'state' and {{ in_batch(['state']) }}
    group by all
),

cut as (
    select year, level, geoid, stratum, list(struct_pack(cell, population)) as cells from people
    semi join (select * from {{ ref('area_tracts') }} where cells is not null) as borders
        using (level, geoid, stratum)
    where {{ in_batch(['state']) }}
    group by all
),

pieces as (
    select year, level, geoid, stratum, cut.cells from {{ ref('area_tracts') }}
    cross join years
    left join cut using (year, level, geoid, stratum)
    where {{ in_batch(['state']) }}
    union all
    select year, 'tract', stratum as geoid, stratum, null from tracts
    where len(stratum) = 11
),

-- An area's people in every state, for its age-adjusted rate.
wholes as (
    select year, level, geoid, list(struct_pack(cell, population)) as cells
    from (
        select year, level, geoid, cell, sum(population) as population from people
        semi join in_batch using (level, geoid)
        semi join {{ ref('area_cells') }} using (level, geoid)
        group by all
    ) as summed
    group by all
),

gathered as (
    {{ gather_areas('year, ') }}
)

select * from gathered
