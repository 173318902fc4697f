with parts as (select * from {{ ref('standardised_parts') }}),

crossing as (
    select
        measure, geoid, sex, race, population,
        {{ sum_draws('part_draws', 'state') }} as draws  -- noqa: PRS
    from parts
    where part_draws is not null
    group by all
)

select measure, geoid, sex, race, population, estimate, se, ci_lower, ci_upper from parts
where part_draws is null
union all
select * exclude (draws), {{ summarise('draws') }} from crossing
