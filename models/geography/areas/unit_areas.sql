{{ config(meta={'batch_by': ['state']}) }}

with members as (
    select geoid, target_level, target_geoid, share, file from {{ ref('stg_areas') }}
    where {{ in_batch(['state']) }} and level != 'zcta' and share > 0
    union all
    select geoid, target_level, target_geoid, share, file from {{ ref('zcta_part_areas') }}
    where {{ in_batch(['state']) }}
),

units as ({{ batch_of(ref('population_units'), 'state') }}),

areas_around as (
    select units.* replace (left(units.geoid, digits) as geoid)
    from units
    inner join (select distinct length(geoid) as digits from members) as lengths
        on digits <= length(units.geoid)
)

select
    areas_around.state,
    areas_around.county,
    areas_around.stratum,
    areas_around.unit,
    members.target_level as level,
    members.target_geoid as geoid,
    members.share,
    areas_around.population,
    members.file
from areas_around
inner join members using (geoid)
