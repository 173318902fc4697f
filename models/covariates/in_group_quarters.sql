with units as (select * from {{ ref('population_units') }}),

shares as (
    select stratum, value as share from {{ ref('stratum_covariates') }}
    where covariate = 'group_quarters' and not filled
),

counts as (
    select geoid as stratum, max(estimate) as people from {{ ref('stg_acs') }}
    where source_table = 'B26001' and level != 'zcta'
    group by geoid
),

-- With no count of all people, those in group quarters are set against adults, as nearly all are.
strata as (
    select
        units.state,
        units.county,
        stratum,
        sum(units.population) as adults,
        least(coalesce(any_value(shares.share), any_value(counts.people) / adults, 0), 1) as share
    from units
    left join shares using (stratum)
    left join counts using (stratum)
    group by all
),

members as (
    select
        unnest(['tract', 'county', 'state']) as level,
        unnest([stratum, county, state]) as geoid,
        adults,
        share
    from strata
    union all
    select claims.level, claims.geoid, claims.population * claims.share, strata.share
    from {{ ref('unit_areas') }} as claims
    inner join strata using (stratum)
)

select level, geoid, {{ weighted_mean('share', 'adults') }} as share from members
group by all
having {{ weighted_mean('members.share', 'adults') }} > 0.5
