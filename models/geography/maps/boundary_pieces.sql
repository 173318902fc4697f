{{ config(materialized='kept_view') }}

with features as (select * from {{ source('files', 'boundaries') }}),

layers as (select * from {{ ref('boundary_layers') }}),

areas as (select * from {{ ref('mappable_areas') }}),

entries as (select file, layer, geometry, unnest(codes, recursive := true) from features),

coded as (
    select entries.file, entries.layer, entries.geometry, entries.code, layers.level
    from entries
    inner join layers using (file, layer, field)
    where entries.geometry is not null
),

-- An area that two layers draw is taken from the first.
given as (
    select areas.level, areas.geoid, coded.geometry
    from coded
    inner join areas
        on coded.level = areas.level and ltrim(coded.code, '0') = ltrim(areas.geoid, '0')
    qualify rank() over (partition by areas.level, areas.geoid order by coded.file, coded.layer) = 1
),

nesting (level, digits, part_level, part_digits) as (
    values ('county', 5, 'tract', 11), ('state', 2, 'county', 5), ('state', 2, 'tract', 11)
),

-- A county or state with no shape is drawn from its largest parts, if they all have shapes.
assembled as (
    select nesting.*, left(areas.geoid, nesting.digits) as geoid
    from nesting
    inner join areas on nesting.part_level = areas.level
    left join given on areas.level = given.level and areas.geoid = given.geoid
    group by all
    having bool_and(given.geoid is not null)
),

chosen as (
    select * from assembled
    anti join given using (level, geoid)
    qualify row_number() over (partition by level, geoid order by part_digits) = 1
)

select level, geoid, geometry from given
union all
select chosen.level, chosen.geoid, coded.geometry
from chosen
inner join coded
    on
        chosen.part_level = coded.level
        and chosen.geoid = left(lpad(coded.code, chosen.part_digits, '0'), chosen.digits)
