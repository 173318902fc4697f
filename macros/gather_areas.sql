{#- Reads `tracts`, `pieces` and `wholes`. `keys` is empty, or ends in a comma. -#}
{% macro gather_areas(keys='') -%}
    with parts as (
        select
            {{ keys }}state, level, geoid,
            list(struct_pack(county, stratum, pieces.cells)) as pieces
        from pieces
        inner join tracts using ({{ keys }}stratum)
        group by all
    ),

    areas as (
        select {{ keys }}state, list(struct_pack(level, geoid, pieces, cells)) as areas
        from parts
        left join wholes using ({{ keys }}level, geoid)
        group by all
    ),

    states as (
        select
            {{ keys }}state,
            list(struct_pack(level := 'tract', geoid := stratum, stratum, cells)) as tracts
        from tracts
        group by all
    )

    select * from states
    inner join areas using ({{ keys }}state)
{%- endmacro %}
