{{ config(materialized='view') }}

with tract_draws as (select * from {{ ref('tract_draws') }}),

rolled_rates as (select * from {{ ref('rolled_rates') }}),

crossing_rates as (select * from {{ ref('crossing_rates') }}),

block_rates as (select * from {{ ref('block_rates') }}),

incidence_rates as (select * from {{ ref('incidence_rates') }}),

together as (
    select
        * exclude (state, stratum),
        'tract' as level,
        stratum as geoid,
        'crude' as dimension,
        '' as subgroup
    from tract_draws
    where len(stratum) = 11
    union all by name
    select * exclude (state, is_part, part_draws) from rolled_rates
    where not is_part
    union all by name
    select * from crossing_rates
    union all by name
    select * exclude (state) from block_rates
    union all by name
    select * from incidence_rates
)

-- Where everyone is a case, a weighted mean can round to just over 1. More than that is a fault,
-- and is left for the tests to find.
select
    * replace (
        if(estimate between 1 and 1.000001, 1, estimate) as estimate,
        if(ci_lower between 1 and 1.000001, 1, ci_lower) as ci_lower,
        if(ci_upper between 1 and 1.000001, 1, ci_upper) as ci_upper
    )
from together
