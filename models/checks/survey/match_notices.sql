with respondents as (select * from {{ ref('respondents') }}),

coverage as (select * from {{ ref('coverage') }}),

states as (select * from {{ ref('states') }}),

population_year as (select * from {{ ref('population_year') }}),

adults as (
    select state, county, cells.age_from, cells.sex, cells.race, population
    from {{ ref('county_cells') }}
    inner join {{ ref('cells') }} as cells using (cell)
),

in_states as (
    select adults.state, sum(population) as adults, sum(population) / min(share) as in_whole
    from adults
    inner join coverage on adults.state = coverage.geoid
    group by adults.state
),

-- A local survey's weights stand for the study's part of the state.
totals as (
    select
        state,
        year,
        sum(weight order by weight) as weighted,
        if(abs(ln(weighted / adults)) < abs(ln(weighted / in_whole)), adults, in_whole) as expected,
        if(adults = in_whole, 0.1, 0.25) as slack
    from respondents
    inner join in_states using (state)
    where is_weighted and weight is not null and metro is null
    group by state, year, adults, in_whole
),

whole as (
    select geoid from coverage
    where share = 1
),

surveyed as (select avg(year) as year from respondents),

codebook as (select max(last_year) as last_year from {{ ref('built_in_questions') }}),

-- Only where the population holds all whom these respondents stand for.
placed as (
    select * from respondents
    where
        is_weighted and weight is not null and metro is null and (
            state in (select geoid from whole) or county in (select geoid from whole)
        )
),

both_sides as (
    select
        true as is_survey,
        state,
        coalesce(cells.age_from, placed.age_from) as age_from,
        placed.sex,
        coalesce(cells.race, if(contains(placed.race, '+'), null, placed.race)) as race,
        weight * coalesce(parts.share, 1) as weight
    from placed
    left join {{ ref('answer_cells') }} as parts using (age_from, age_to, sex, race)
    left join {{ ref('cells') }} as cells on parts.cell = cells.cell
    union all
    select false, state, age_from, sex, race, population from adults
    where
        county in (select county from placed)
        or state in (select state from placed semi join whole on state = geoid)
),

groups as (
    select
        is_survey,
        weight,
        unnest(['age', 'sex', 'race']) as item,
        unnest([{{ age_band('age_from') }}, sex, race]) as name
    from both_sides
),

shares as (
    select
        item,
        name,
        sum(weight * is_survey::int order by weight) as weighted,
        sum(weight * (not is_survey)::int order by weight) as counted,
        weighted / sum(weighted) over (partition by item) as in_survey,
        counted / sum(counted) over (partition by item) as in_population
    from groups
    where name is not null
    group by item, name
)

select
    format(
        'The survey''s weights add up to {:,.0f} adults in {}{}, and the population files have '
        || '{:,.0f}. Counts of cases follow the files, so check their year and unit.',
        weighted, coalesce(states.name, state), coalesce(' in ' || year, ''), expected
    )
    || if(count(*) over () > 1, format(' States and years that differ: {}.', count(*) over ()), '')
        as message
from totals
left join states using (state)
where abs(weighted / expected - 1) > slack
qualify row_number() over (order by abs(ln(weighted / expected)) desc, state asc, year asc) = 1
union all
select
    format(
        'CHECK THE CODES of {}. By weight, {:.0f}% of respondents are {}, against {:.0f}% of the '
        || 'population.',
        {{ column_for('shares.item') }}, 100 * in_survey, name, 100 * in_population
    )
from shares
where
    (select sum(weight) ^ 2 / sum(weight * weight) from placed) >= 200
    and abs(in_survey - in_population) > 0.05
    and abs(ln(in_survey + 0.002) - ln(in_population + 0.002))
    > ln(case item when 'sex' then 1.6 when 'age' then 2.2 else 3 end)
qualify row_number() over (partition by item order by in_population - in_survey, name) = 1
union all
select
    format(
        'The population {} {}, and the survey of about {:.0f}. Counts of cases and the mix of ages '
        || 'are those of the population''s year. County estimates can carry it forward: see '
        || '`carry_population`.',
        if(population_year.year is null, 'seems to be of', 'is of'),
        coalesce(population_year.year, likely_year), surveyed.year
    )
from population_year
cross join surveyed
where abs(coalesce(population_year.year, likely_year) - surveyed.year) >= 5
union all
select
    format(
        'The survey of {} is newer than the codebook, which ends in {}. It is read with the latest '
        || 'names and codes, so check them against CDC''s.',
        year, last_year
    )
from (select distinct year from respondents) as years
cross join codebook
where year > last_year
union all
select distinct
    format(
        '{} is absent from CDC''s file of {}. Every other year''s file from 2005 has it.',
        states.name, absent_year
    )
from states
semi join in_states using (state)
semi join respondents on absent_year = respondents.year
anti join respondents as own on absent_year = own.year and states.state = own.state
union all
select file || ': ' || cause from {{ ref('misplaced_records') }}
