with offered as (
    select *, factor || ' table' as source, true as is_counted from {{ ref('counted_shares') }}
    union all by name
    select *, false as is_counted from {{ ref('implied_shares') }}
),

stratum_zctas as (select * from {{ ref('stratum_zctas') }}),

units as (select distinct state, county from {{ ref('population_units') }}),

-- A table with no counts takes those of the area's education.
sized as (
    select
        * replace (
            coalesce(
                max(adults) filter (factor = 'education') over (partition by level, geoid), adults
            ) as adults
        )
    from offered
),

-- The shares of a handful of people, as in the households of a campus, say nothing of the rest.
peopled as (
    select * from sized
    qualify coalesce(adults >= least(50, median(adults) over (partition by source) / 10), true)
),

placed as (
    select
        * replace (left(geoid, 11) as geoid), coalesce(adults, 1) as weight, length(geoid) as digits
    from peopled
    where level != 'zcta'
    union all by name
    select
        peopled.* replace (strata.stratum as geoid, strata.population as adults),
        strata.population as weight,
        99 as digits
    from peopled
    inner join stratum_zctas as strata on peopled.geoid = strata.zcta
    where peopled.level = 'zcta' and strata.population > 0
),

-- A tract's own row comes first, then its block groups, then its ZCTAs.
areas as (
    select
        factor,
        source,
        is_counted,
        geoid,
        cut,
        {{ weighted_mean('share', 'weight') }} as share,
        sum({{ exact('adults') }}) as adults,
        digits
    from placed
    group by factor, source, is_counted, geoid, cut, digits
    qualify digits = min(digits) over (partition by source, geoid)
),

-- One source serves each factor: that with the smallest areas in the study, or else the counts.
sources as (
    select factor, source, is_counted, least(max(length(geoid)), 10) as finest
    from areas
    where left(geoid, 2) in (select state from units)
    group by factor, source, is_counted
    having finest > 2 or not exists (select 1 from units where county != state)
    qualify row_number() over (partition by factor order by finest desc, is_counted desc) = 1
)

select factor, source, geoid, cut, share, adults from areas
semi join sources using (factor, source)
where share is not null
