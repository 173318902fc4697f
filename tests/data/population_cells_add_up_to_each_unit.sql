{{ config(meta={'kept': true, 'batch_by': ['state']}) }}

-- Also fails for a unit that is lost, made up or repeated, and for a repeated or empty cell.
with units as (
    select unit, count(*) as copies, sum(population) as population
    from {{ ref('population_units') }}
    where {{ in_batch(['state']) }}
    group by unit
),

cells as (
    select
        unit,
        sum(population) as population,
        min(population) > 0 and count(*) = 0
        {%- for word in range(4) %}
        + bit_count(bit_or((cell // 52 = {{ word }})::bigint << cell % 52))::int
        {%- endfor %} as well_formed
    from {{ ref('population_cells') }}
    where {{ in_batch(['state']) }}
    group by unit
)

select unit, units.population as given, cells.population as in_cells
from units
full join cells using (unit)
-- Fractional counts are each rounded to about a millionth of a person.
where
    not coalesce(
        abs(units.population - cells.population) < 0.001 and units.copies = 1 and cells.well_formed,
        false
    )
