with given as (
    select level, geoid, sex, education, population from {{ ref('stg_education') }}
    where population > 0
),

stratum_zctas as (select * from {{ ref('stratum_zctas') }}),

zcta_shares as (
    select *, population / sum(population) over (partition by geoid, sex) as share
    from given
    where level = 'zcta'
),

-- About half of a stratum's adults are of each sex, which matters only beside other tables' counts.
through_zctas as (
    select
        strata.stratum as geoid,
        zcta_shares.sex,
        zcta_shares.education,
        sum({{ exact('strata.population / 2 * zcta_shares.share') }}) as population
    from stratum_zctas as strata
    inner join zcta_shares on strata.zcta = zcta_shares.geoid
    where
        length(strata.stratum) != 11
        or not exists (select 1 from given where level in ('tract', 'block_group', 'block'))
    group by all
),

-- Each count is offered to its own area and to those around it. The total's code is empty.
offered as (
    select
        *,
        length(geoid) as digits,
        unnest(list_distinct([least(length(geoid), 11), least(length(geoid), 5), 2, 0])) as kept
    from (
        select geoid, sex, education, population, false as by_zcta from given
        where level != 'zcta'
        union all
        select *, true from through_zctas
        where population > 0
    ) as counts
),

sums as (
    select
        left(geoid, kept) as geoid,
        sex,
        education,
        by_zcta::int * 100 + digits as preference,
        sum(population) as population
    from offered
    group by all
),

-- An area's own rows come first, then the largest areas inside it, then ZCTAs.
best as (
    select * from sums
    qualify preference = min(preference) over (partition by geoid, sex)
)

select geoid, sex, education, population / sum(population) over (partition by geoid, sex) as share
from best
