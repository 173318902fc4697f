{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with tract_draws as not materialized (select * from {{ ref('tract_draws') }}),

rolled_rates as (select * from {{ ref('rolled_rates') }}),

crossing_rates as (select * from {{ ref('crossing_rates') }}),

tract_rates as (select * from {{ ref('tract_rates') }}),

incidence_rates as (select * from {{ ref('incidence_rates') }}),

together as (
    select
        * exclude (state, stratum, adjusted),
        'tract' as level,
        stratum as geoid,
        'crude' as dimension,
        '' as subgroup
    from tract_draws
    where len(stratum) = 11
    union all by name
    select
        measure, population, adjusted.*, 'tract' as level, stratum as geoid,
        'adjusted' as dimension, '' as subgroup
    from tract_draws
    where len(stratum) = 11
    union all by name
    select * exclude (state, is_part, part_draws) from rolled_rates
    where not is_part
    union all by name
    select * from crossing_rates
    union all by name
    select * exclude (state) from tract_rates
    union all by name
    select * from incidence_rates
)

select {{ at_most_one() }} from together
