with levels as (
    select distinct level from {{ ref('answer_areas') }}
    where is_linked
),

strata as (
    select state, county, stratum, sum({{ exact('population') }}) as adults
    from {{ ref('population_units') }}
    where exists (select 1 from levels)
    group by all
),

pieces as (
    select level, geoid, stratum, sum({{ exact('population * share') }}) as adults
    from {{ ref('unit_areas') }}
    semi join levels using (level)
    group by all
    union all
    select level, stratum as geoid, stratum, adults from strata
    inner join levels on level = 'tract' and len(stratum) = 11
),

-- Only the crosswalk says how much of an area lies outside the study, and it counts no people.
members as (
    select
        target_level as level,
        target_geoid as geoid,
        avg((left(members.geoid, 11) in (select unnest([county, stratum]) from strata))::int)
            as held
    from {{ ref('stg_areas') }} as members
    where target_level in (select level from levels)
    group by target_level, target_geoid
)

select
    strata.state,
    level,
    geoid,
    strata.county,
    stratum,
    pieces.adults,
    least(pieces.adults / strata.adults, 1) as share,
    if(areas.partly_covered and members.held > 0, members.held, 1) as covered,
    covered * pieces.adults / sum(pieces.adults) over (partition by level, geoid) as area_share
from pieces
inner join strata using (stratum)
inner join {{ ref('areas') }} as areas using (level, geoid)
left join members using (level, geoid)
where pieces.adults > 0
