{{ config(meta={'batch_by': ['state']}) }}

with claims as ({{ batch_of(ref('unit_areas'), 'state') }}),

strata as (
    select state, county, stratum, sum(population) as adults from {{ ref('population_units') }}
    where {{ in_batch(['state']) }}
    group by all
),

mapped as (
    select state, county, stratum, level, geoid, sum({{ exact('population * share') }}) as adults
    from claims
    group by all
),

pairs as (
    select
        state, 'tract' as level, stratum as geoid,
        unnest(['county', 'state']) as other_level, unnest([county, state]) as other_geoid, adults
    from strata
    union all
    select state, 'county', county, 'state', state as other_geoid, adults from strata
    union all
    select
        state, level, geoid,
        unnest(['tract', 'county', 'state']), unnest([stratum, county, state]), adults
    from mapped
    union all
    -- Two levels that cut one unit are taken to cut it independently.
    select
        one.state, one.level, one.geoid, other.level as other_level, other.geoid as other_geoid,
        {{ exact('one.population * one.share * other.share') }}
    from claims as one
    inner join claims as other on one.unit = other.unit and one.level < other.level
)

select state, level, geoid, other_level, other_geoid, sum(adults) as adults
from pairs
group by all
