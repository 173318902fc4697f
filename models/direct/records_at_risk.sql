with records as (
    select * from {{ ref('direct_records') }}
    where is_incidence
    qualify count(newness) over (partition by measure, state, year) > 0
),

years as (select distinct measure, state, year, year_share from records),

-- The years with ages at onset stand for the state's whole population.
states as (
    select measure, state, sum(year_share order by year) as share from years
    group by all
),

classes as (
    select
        measure,
        state,
        age,
        sum(weight order by weight) as cases,
        sum(weight order by weight) filter (newness is not null) as known
    from records
    where is_case
    group by all
),

-- Cases whose onset is known stand for all of their state and age, and together for any age at
-- which none is known.
factors as (
    select
        measure,
        state,
        age,
        cases / known * sum(cases) over in_state
        / sum(cases) filter (known is not null) over in_state as factor
    from classes
    window in_state as (
        partition by measure, state order by age
        rows between unbounded preceding and unbounded following
    )
)

select
    records.* replace (
        records.weight / states.share * if(records.is_case, records.newness * factors.factor, 1)
            as weight
    )
from records
inner join states using (measure, state)
left join factors
    on
        records.measure = factors.measure
        and records.state = factors.state
        and records.age is not distinct from factors.age
where not records.is_case or records.newness > 0
