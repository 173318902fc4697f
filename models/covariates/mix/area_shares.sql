{%- set usual_tract = 3240 %}

with given as (select * from {{ ref('given_shares') }}),

reach as (
    select subject as factor, geoid, adults, has_own_row and not parts_suffice as stands_alone
    from {{ ref('table_reach') }}
    where is_factor
),

coverage as (select * from {{ ref('coverage') }}),

strata as (
    select county, stratum, sum(population) as adults from {{ ref('population_units') }}
    where stratum != county
    group by all
),

whole_counties as (
    select distinct county from strata
    where county in (select geoid from coverage where share = 1)
),

-- The population weighs the tracts of a county that it holds whole. Elsewhere the table does.
tracts as (
    select
        given.factor,
        given.geoid,
        left(given.geoid, 5) as parent,
        given.cut,
        given.share,
        if(
            parent in (select county from whole_counties),
            coalesce(strata.adults, 0),
            coalesce(given.adults, strata.adults, {{ usual_tract }})
        ) as weight,
        true as is_given
    from given
    left join strata on given.geoid = strata.stratum
    where length(given.geoid) > 5
)

{%- for level, smaller, digits in [('counties', 'tracts', 5), ('states', 'counties', 2)] %},

{{ level }}_from_parts as (
    select
        factor,
        parent as geoid,
        cut,
        {{ weighted_mean('share', 'weight') }} as share,
        sum({{ exact('weight') }}) as adults
    from {{ smaller }}
    group by all
    having sum(weight) > 0
),

{{ level }} as (
    select
        factor,
        geoid,
        left(geoid, 2) as parent,
        cut,
        reach.stands_alone or parts.share is null as is_given,
        if(is_given, own.share, parts.share) as share,
        coalesce(reach.adults, own.adults, parts.adults, {{ 8 * usual_tract }}) as weight
    from {{ level }}_from_parts as parts
    full join (select * from given where length(geoid) = {{ digits }}) as own
        using (factor, geoid, cut)
    inner join reach using (factor, geoid)
)
{%- endfor %},

together as (
    select * from tracts
    union all by name
    select * from counties
    union all by name
    select * from states
),

-- The tiles are the smallest areas with values, but never smaller than the population's.
marked as (
    select
        *,
        is_given or geoid in (select stratum from {{ ref('population_units') }}) as is_tile
    from together
),

placed as (
    select
        marked.*,
        county.is_tile and length(marked.geoid) > 5
        or state.is_tile and length(marked.geoid) > 2 as is_covered,
        coalesce(county.weight, marked.weight) * if(
            length(marked.geoid) > 5,
            marked.weight / sum({{ exact('marked.weight') }}) over (
                partition by marked.factor, marked.cut, marked.parent
            ),
            1
        ) as adults
    from marked
    inner join marked as state
        on
            marked.factor = state.factor and marked.cut = state.cut
            and left(marked.geoid, 2) = state.geoid
    left join marked as county
        on
            marked.factor = county.factor and marked.cut = county.cut
            and left(marked.geoid, 5) = county.geoid and length(marked.geoid) > 2
)

select
    factor,
    left(geoid, 2) as state,
    geoid,
    cut,
    share,
    if(is_tile and not is_covered and adults > 0 and isfinite(adults), adults, 0) as tile_adults
from placed
