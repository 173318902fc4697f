with respondents as (select * from {{ ref('respondents') }}),

given as (
    select area_key, state, county, records, unnest(areas, recursive := true)
    from (
        select area_key, state, county, areas, count(*) as records from respondents
        where areas is not null
        group by all
    ) as alike
),

areas as (
    select level, geoid, name from {{ ref('areas') }}
    where level in (select level from given)
),

tidied as (
    select
        * replace (
            case
                when level in ('zcta', 'zip') and regexp_matches(code, '^\d{3,5}(-?\d{4})?$')
                    then lpad(regexp_extract(code, '^(\d{3,5})(-?\d{4})?$', 1), 5, '0')
                else code
            end as code
        ),
        level in ('zcta', 'zip', 'metro', 'tract') as is_national
    from given
),

-- A code may lack its state or county, as district 3 does, or tract 9601.02.
spellings as (
    select *, code as spelling, 1 as precedence from tidied
    union all
    select *, state || lpad(code, unnest([2, 3, 5]), '0'), 2 from tidied
    where not is_national and regexp_matches(code, '^\d{1,2}$')
    union all
    select *, state || lpad(code, unnest([len(code)::int, 5]), '0'), 2 from tidied
    where not is_national and regexp_matches(code, '^\d{3,5}$')
    union all
    select *, county || lpad(code, 6, '0'), 2 from tidied
    where level = 'tract' and regexp_matches(code, '^\d{3,6}$')
    union all
    select *, county || printf('%06d', round(100 * try_cast(code as double))::bigint), 2 from tidied
    where level = 'tract' and regexp_matches(code, '^\d{1,4}(\.\d\d?)?$')
),

found as (
    select area_key, level, geoid, if(geoid = spelling, 0, precedence) as precedence from spellings
    inner join areas using (level)
    where ltrim(lower(spelling), '0') = ltrim(lower(geoid), '0')
    union all
    select area_key, level, geoid, 3 from tidied
    inner join areas using (level)
    where lower(code) = lower(name)
),

-- A code that fits two areas equally well is matched to neither.
matches as (
    select area_key, level, min(geoid) as geoid
    from (
        select * from found
        qualify precedence = min(precedence) over (partition by area_key, level)
    ) as best
    group by all
    having min(geoid) = max(geoid)
)

select
    area_key,
    state,
    level,
    coalesce(
        matches.geoid,
        -- Two states may each have a region 1.
        if(not is_national and count(distinct state) over () > 1, coalesce(state || '-', ''), '')
        || min(code) over (partition by level, lower(code))
    ) as geoid,
    matches.geoid is not null as is_linked,
    records
from tidied
left join matches using (area_key, level)
