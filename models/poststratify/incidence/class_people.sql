{{ config(meta={'batch_by': ['measure', 'state'], 'only_for': 'is_incidence'}) }}

with measure_cells as (
    select * from {{ ref('measure_cells') }}
    where share > 0 and {{ in_batch(['measure']) }}
),

cell_groups as (select * from {{ ref('cell_groups') }}),

measures as (select * from {{ ref('prediction_settings') }}),

pieces as ({{ batch_of(ref('pieces'), 'state') }})

select
    measures.measure,
    pieces.state,
    pieces.county,
    pieces.level,
    pieces.geoid,
    cell_groups.class_age,
    cell_groups.age,
    cell_groups.sex,
    cell_groups.race,
    sum({{ exact('pieces.population * measure_cells.share') }}) as people
from measures
inner join measure_cells on measures.measure = measure_cells.measure
inner join cell_groups
    on measures.measure = cell_groups.measure and measure_cells.cell = cell_groups.cell
inner join pieces on measure_cells.cell = pieces.cell
where measures.is_incidence and not list_contains(measures.unreached_levels, pieces.level)
group by all
having people > 0
