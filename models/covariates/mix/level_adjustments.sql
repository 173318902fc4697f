with mix as (
    select cell, share, 'education' as factor, education_rank as rank from {{ ref('survey_mix') }}
    where education != 'unknown'
    union all
    select cell, share, 'income', income_rank from {{ ref('survey_mix') }}
    where income != 'unknown'
),

population as (
    select state, cell, sum(population) as people from {{ ref('whole_county_cells') }}
    group by all
),

adults as (
    select state, sum(population) / any_value(coverage.share) as adults
    from {{ ref('county_cells') }}
    inner join {{ ref('coverage') }} as coverage
        on state = coverage.geoid and coverage.level = 'state'
    group by state
),

-- A part of a state cannot say what the whole's people are like.
nearly_whole as (
    select state from population
    inner join adults using (state)
    group by state
    having sum(population.people) >= 0.8 * any_value(adults.adults)
),

people as (
    select state, cell, people, 1 as sign from population
    union all
    select state, cell, sum(weight), -1 from {{ ref('survey_kinds') }}
    group by state, cell
),

expected as (
    select
        state,
        factor,
        cuts.cut::int as cut,
        sign,
        {{ weighted_mean('(rank <= cuts.cut)::int', 'people * share') }} as share
    from people
    semi join nearly_whole using (state)
    inner join mix using (cell)
    cross join range(1, 5) as cuts (cut)
    group by all
)

select state, factor, cut, sum(sign * {{ bounded_logit('share', 0.0005) }}) as adjustment
from expected
group by all
having count(*) = 2
