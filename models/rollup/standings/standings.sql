{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 20000}) }}

with shared as ({{ batch_of(ref('shared_draws'), 'measure') }}),

homes as (
    select level, geoid, state from {{ ref('study_areas') }}
    where level != 'state' and {{ in_batch(['state']) }}
),

-- States have no `state`, so that they are ranked among each other.
areas as (
    select measure, state, 'tract' as level, stratum as geoid, estimate, draws
    from {{ ref('tract_draws') }}
    where len(stratum) = 11 and {{ in_batch(['measure', 'state']) }}
    union all by name
    select measure, state, level, geoid, estimate, draws from {{ ref('rolled_rates') }}
    where
        dimension = 'crude' and not is_part and level not in ('state', 'total')
        and {{ in_batch(['measure', 'state']) }}
    union all by name
    select measure, state, level, geoid, estimate, draws, year from {{ ref('yearly_parts') }}
    where
        dimension = 'crude' and not is_part and level not in ('state', 'total')
        and {{ in_batch(['measure', 'state']) }}
    union all by name
    select * from shared
    inner join homes using (level, geoid)
    union all by name
    select * from shared
    where level = 'state'
),

rivals as (
    select measure, year, state, level, list(struct_pack(geoid, estimate, draws)) as areas
    from areas
    group by all
),

stood as (
    select
        rivals.* exclude (areas),
        unnest(  -- noqa: AL03
            stand_areas(rivals.areas, coalesce(own.draws, []), study.draws), max_depth := 2
        )
    from rivals
    inner join (select * from shared where level = 'total') as study
        on rivals.measure = study.measure and rivals.year is not distinct from study.year
    left join (select * from shared where level = 'state') as own
        on
            rivals.measure = own.measure and rivals.state = own.geoid
            and rivals.year is not distinct from own.year
)

select * from (select * replace (coalesce(state, geoid) as state) from stood) as housed
where {{ in_batch(['state']) }}
