{#- Reads `changes`, `cells` and `counties`. -#}
{% macro growth_factors() -%}
    {#- A group of a few people follows its county's others of that age and sex. #}
    {%- set prior_people = 20 %}
    with ages as (select distinct age_group, age_from, age_to from cells),

    in_groups as (
        select
            changes.*,
            unnest([county, left(county, 2)]) as area,
            ages.age_group,
            {{ share_of_years(
                'changes.age_from', 'changes.age_to', 'ages.age_from', 'ages.age_to'
            ) }} as share
        from changes
        inner join ages on changes.age_from <= ages.age_to and changes.age_to >= ages.age_from
    ),

    by_group as (
        select
            year,
            area,
            age_group,
            sex,
            race,
            sum({{ exact('earlier * share') }}) as earlier,
            sum({{ exact('later * share') }}) as later
        from in_groups
        group by all
    ),

    by_age_and_sex as (
        select year, area, age_group, sex, sum(later) / nullif(sum(earlier), 0) as usual
        from by_group
        group by all
    ),

    smoothed as (
        select
            year,
            area,
            cells.cell,
            coalesce(usual, 1) as rate,
            (coalesce(by_group.later, 0) + {{ prior_people }} * rate)
            / (coalesce(by_group.earlier, 0) + {{ prior_people }}) as own,
            own * coalesce(
                sum(by_group.later) over alike
                / sum({{ exact('by_group.earlier * own') }}) over alike,
                1
            ) as factor
        from by_age_and_sex
        inner join cells using (age_group, sex)
        left join by_group using (year, area, age_group, sex, race)
        window alike as (partition by year, area, age_group, sex)
    ),

    -- A county that the estimates lack takes its state's.
    placed as (
        select year, state, county, if(given.county is null, state, county) as area
        from counties
        cross join (select distinct year from changes) as years
        left join (select distinct year, county from changes) as given using (year, county)
    )

    -- No cell is emptied, so that every area keeps its people.
    select
        year,
        state,
        county,
        cell,
        round(greatest(if(isfinite(factor), factor, 1), 0.01), 6) as factor
    from placed
    inner join smoothed using (year, area)
{%- endmacro %}
