with features as (select * from {{ source('files', 'boundaries') }}),

areas as (select * from {{ ref('mappable_areas') }}),

entries as (select file, layer, unnest(codes, recursive := true) from features),

codes as (select distinct file, layer, field, level, ltrim(code, '0') as code from entries),

fields as (
    select
        file,
        layer,
        field,
        count(*) as codes,
        -- County codes are nearly all odd, which tells them from ZIP codes and state districts.
        count(*) >= 20 and avg(regexp_matches(code, '[02468]$')::int) > 0.25 as is_often_even
    from codes
    group by all
),

levels as (
    select level, count(*) as areas from areas
    group by level
),

matches as (
    select codes.file, codes.layer, codes.field, areas.level, count(*) as matched
    from codes
    inner join areas on codes.code = ltrim(areas.geoid, '0')
    -- A shapefile cuts a column's name to 10 characters.
    where codes.level in ('', areas.level, left(areas.level, 10))
    group by all
),

best as (
    select matches.*
    from matches
    inner join fields using (file, layer, field)
    inner join levels using (level)
    where
        matches.matched > 0.5 * least(fields.codes, levels.areas)
        and not (matches.level = 'county' and fields.is_often_even)
    qualify row_number() over (
        partition by matches.file, matches.layer
        order by matches.matched desc, matches.level asc, matches.field asc
    ) = 1
),

layers as (select distinct file, layer from features)

select file, layer, best.field, best.level, best.matched
from layers
left join best using (file, layer)
