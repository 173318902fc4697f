select
    format(
        '{}: its boundaries match no level of this study, so they are not drawn. They need a '
        'column of area codes, named GEOID or for the level.', file
    ) as message
from {{ ref('boundary_layers') }}
group by file
having count(level) = 0
union all
select
    format('{}: {:,} of its features have no sound polygon, and are not drawn.', file, count(*))
from {{ source('files', 'boundaries') }}
where geometry is null
group by file
