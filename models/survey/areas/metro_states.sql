with survey as (select * from {{ ref('stg_survey') }}),

metros as (
    select metro, min(metro_name) as name, any_value(areas) as areas from survey
    where metro is not null
    group by metro
),

-- The checks of the crosswalk's codes need the respondents, so it is read here as it stands.
members as (
    select metro, left(given.geoid, 2) as state, left(given.geoid, 5) as county
    from (select metro, unnest(areas, recursive := true) from metros) as own
    inner join {{ source('files', 'areas') }} as given
        on own.level = given.target_level and own.metro = given.target_geoid
    group by all
),

counties as (
    select state, county, sum({{ exact('population') }}) as adults
    from {{ ref('population_areas') }}
    where finest and exists (select 1 from metros)
    group by all
),

-- As in `Cincinnati, OH-KY-IN, Metropolitan Statistical Area`, which has the largest state first.
named as (
    select metro, string_split(regexp_extract(name, ', ([A-Z]{2}(-[A-Z]{2})*)\b', 1), '-') as codes
    from metros
),

candidates as (
    select
        metro, state, if(count(adults) > 0, 1, 4) as precedence, -sum(coalesce(adults, 1)) as rank
    from members
    left join counties using (state, county)
    group by metro, state
    union all
    select
        metro,
        state,
        if(state in (select state from counties), 2, 3),
        list_position(codes, postal_code)
    from named
    inner join {{ ref('states') }} on list_contains(codes, postal_code)
)

select metro, arg_min(state, (precedence, rank, state)) as state from candidates
group by metro
