with measures as (
    select * from {{ ref('study_measures') }}
    where folds is not null
),

responses as (
    select * from {{ ref('responses') }}
    where in_universe
),

records as (
    select
        responses.*,
        measures.folds,
        measures.seed,
        if(count(responses.county) over (partition by responses.measure) > 0, 'counties', 'states')
            as places,
        if(places = 'counties', responses.county, responses.state) as area
    from responses
    inner join measures using (measure)
),

-- Areas are shuffled and dealt out in turn, so that no fold is empty while another has two.
dealt as (
    select
        measure,
        area,
        (row_number() over (partition by measure order by md5(seed || '|' || area)) - 1) % folds
            as fold
    from records
    where area is not null
    group by measure, area, seed, folds
),

assigned as (
    select
        *,
        'records' as held_out,
        -- A PSU's records stay together. A record with none goes by its own content.
        md5_number(concat_ws(
            '|', seed, state, year, stratum,
            coalesce(psu, concat_ws('|', county, age_from, sex, race, weight))
        )) % folds::uhugeint as fold
    from records
    union all
    select records.*, records.places, dealt.fold::uhugeint
    from records
    left join dealt using (measure, area)
)

select
    measure,
    held_out,
    fold::int + 1 as fold,
    state,
    year,
    county,
    residence,
    stratum,
    age_from,
    age_to,
    sex,
    race,
    education,
    income,
    newness,
    weight,
    is_case,
    exclusion,
    area_key
from assigned
