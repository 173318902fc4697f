{{ config(meta={'batch_by': ['state']}) }}

-- A unit's number is 1 followed by its code, so a block's has 16 digits and a block group's 13.
with summed as (
    select
        unit // case
            when unit >= 1e15::bigint then 10000
            when unit >= 1e12::bigint then 10
            else 1
        end as unit,
        cell,
        sum(population) as population
    from {{ ref('population_cells') }}
    where {{ in_batch(['state']) }}
    group by all
),

coded as (select substr(unit::varchar, 2) as stratum, cell, population from summed)

select left(stratum, 2) as state, left(stratum, 5) as county, * from coded
