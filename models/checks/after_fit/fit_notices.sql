with fitted as (select * from {{ ref('fitted') }}),

measures as (select * from {{ ref('study_measures') }}),

benchmarks as (select * from {{ ref('benchmark_rates') }}),

periods as (
    select measure, null as year from measures
    union all
    select measure, year from {{ ref('survey_years') }}
),

unmatched as (
    select measure, geoid || coalesce(' in ' || year, '') as name
    from periods
    inner join measures using (measure)
    inner join {{ ref('coverage') }} on level = 'state'
    where benchmark is not null and model != 'incidence'
    except
    select measure, state || coalesce(' in ' || year, '') from benchmarks
)

select distinct measure, unnest(notices) as message from fitted
union all
select measure, 'The fit did not converge. Do not rely on its estimates.' from fitted
where not converged
union all
select measure, 'Incidence is not estimated for blocks, block groups, tracts, ZIP areas or places.'
from {{ ref('prediction_settings') }}
where is_incidence
union all
select null, 'This is the demo. Every place and figure in it is invented.'
from {{ ref('study_facts') }}
where is_demo
union all
select distinct
    measure,
    'Rates are benchmarked to the direct estimates of states, so those agree by construction, and '
    || 'say nothing in `validation`.'
from benchmarks
union all
select measure, 'Incidence is not benchmarked.' from measures
where benchmark is not null and model = 'incidence'
union all
select
    measure,
    format(
        'These states are not benchmarked, since the study holds only part of them or they have no '
        || 'usable direct estimate: {}.',
        {{ a_few('name') }}
    )
from unmatched
group by measure
