{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with cut as (
    select cells.state, (cells.unit::varchar)[2:] as county, cells.cell, cells.population
    from {{ ref('carried_cells') }} as cells
    where
        not cells.finest
        and county in (select geoid from {{ ref('coverage') }} where share < 1)
)

select * from cut
union all
select * from {{ ref('county_cells') }}
anti join cut using (county)
