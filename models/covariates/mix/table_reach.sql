{#- Few tracts hold more adults, so a table is never blamed for tracts that it does list. #}
{%- set most_adults_in_tract = 8000 %}
{%- set nearly_all = 0.8 %}

with coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

strata as (
    select state, county, stratum, sum(population) as adults from {{ ref('population_units') }}
    group by all
),

listed as (
    select factor as subject, true as is_factor, geoid from {{ ref('given_shares') }}
    union distinct
    select covariate, false, left(geoid, 11) from {{ chosen_covariates() }}
    where level != 'zcta' and covariate != 'rural_urban'
    union distinct
    select covariate, false, geoid from {{ ref('zcta_part_covariates') }}
),

wholes as (
    select geoid, sum(strata.adults) / coalesce(any_value(coverage.share), 1) as adults
    from (select *, unnest(list_distinct([state, county])) as geoid from strata) as strata
    left join coverage using (geoid)
    group by geoid
),

counties as (
    select
        listed.subject,
        listed.is_factor,
        left(listed.geoid, 5) as geoid,
        wholes.adults,
        bool_or(length(listed.geoid) = 5) as has_own_row,
        coalesce(least(
            sum(coalesce(strata.adults, {{ most_adults_in_tract }})) filter (
                length(listed.geoid) > 5
            ) / wholes.adults,
            1
        ), 1) * bool_or(length(listed.geoid) > 5)::int as in_parts
    from listed
    left join strata on listed.geoid = strata.stratum
    left join wholes on left(listed.geoid, 5) = wholes.geoid
    where length(listed.geoid) >= 5
    group by listed.subject, listed.is_factor, left(listed.geoid, 5), wholes.adults
),

studied as (
    select left(geoid, 2) as geoid, count(*) as counties, sum({{ exact('adults') }}) as adults
    from wholes
    where length(geoid) = 5
    group by all
),

-- Counties outside the study have the rest of the state's adults, in equal parts.
in_states as (
    select
        counties.subject,
        counties.is_factor,
        left(counties.geoid, 2) as geoid,
        sum({{ exact('if(has_own_row, 1, in_parts) * coalesce(
            counties.adults / wholes.adults,
            (1 - coalesce(studied.adults / wholes.adults, 0))
            / greatest(coalesce(states.counties, 0) - coalesce(studied.counties, 0), 1)
        )') }}) as in_parts
    from counties
    left join wholes on left(counties.geoid, 2) = wholes.geoid
    left join studied on left(counties.geoid, 2) = studied.geoid
    left join states on left(counties.geoid, 2) = states.state
    group by all
),

together as (
    select * exclude (adults) from counties
    union all by name
    select
        subject,
        is_factor,
        geoid,
        own.has_own_row is not null as has_own_row,
        least(coalesce(in_states.in_parts, 0), 1) as in_parts
    from in_states
    full join (select *, true as has_own_row from listed where length(geoid) = 2) as own
        using (subject, is_factor, geoid)
)

select
    together.*,
    wholes.adults,
    together.in_parts >= {{ nearly_all }} as parts_suffice,
    parts_suffice or together.has_own_row as is_whole
from together
left join wholes using (geoid)
