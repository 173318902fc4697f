{{ config(meta={'batch_by': ['state']}) }}

with targets as (select * from {{ ref('target_shares') }}),

group_mix as (select * from {{ ref('group_mix') }}),

counties as ({{ batch_of(ref('county_leans'), 'state') }}),

strata as (
    select distinct state, county, stratum from {{ ref('population_units') }}
    where {{ in_batch(['state']) }}
),

areas as (
    select strata.stratum as area, targets.education, targets.income, counties.leans
    from strata
    inner join counties using (county)
    inner join targets on strata.stratum = targets.geoid
    where strata.stratum != strata.county
),

people as (
    select stratum as area, cell_group, sum(population) as population
    from {{ ref('stratum_cells') }}
    inner join {{ ref('banded_cells') }} using (cell)
    where {{ in_batch(['state']) }} and stratum in (select area from areas)
    group by all
),

raked as (
    {{ rake_leans() }}
)

select strata.*, coalesce(raked.leans, counties.leans) as leans
from strata
inner join counties using (county)
left join raked on strata.stratum = raked.area
