with given as (select * from {{ ref('population_areas') }}),

tables as (select * from {{ ref('population_tables') }}),

units as (select * from {{ ref('population_units') }}),

county_cells as (select * from {{ ref('county_cells') }}),

cells as (select * from {{ ref('cells') }}),

sources as (select * from {{ ref('covariate_sources') }}),

stratum_covariates as (select * from {{ ref('stratum_covariates') }}),

rural_urban as (select * from {{ ref('county_rural_urban') }}),

education as (select * from {{ ref('stratum_education') }}),

coverage as (select * from {{ ref('coverage') }}),

empty_groups as (
    select unnest([age, sex, race]) as name from cells
    except
    select unnest([age, sex, race]) from cells
    semi join county_cells using (cell)
)

select
    format(
        '{:,.0f} adults are in {:,} {} with no table by both age and sex. '
        || 'That mix is taken from the larger area around each.',
        sum(population), count(*), {{ plural('level') }}
    ) as message
from given
where finest and population > 0 and not own_age_and_sex
group by level
union all
select
    format(
        'In {:,} {}, tables P12A-G come without P11 or P12H. Hispanic adults there are estimated '
        || 'from counts of all ages, taking a child''s odds of being Hispanic as 1.81 times an '
        || 'adult''s.',
        count(*), {{ plural("'county'") }}
    )
from (
    select county from tables
    semi join (select * from given where finest and method = 'races') as raced using (county, level)
    group by county
    having not bool_or(source_table in ('P11', 'P12H'))
) as estimated
having count(*) > 0
union all
select
    format(
        'Ages {}-{} are split evenly by year to count those aged 18 and over.', age_from, age_to
    )
from tables
where age_from < 18 and age_to >= 18 and not all_ages and population > 0
group by age_from, age_to
union all
select format('The population has no adults in: {}.', string_agg(name, ', ' order by name))
from empty_groups
having count(*) > 0
union all
select
    format(
        'The population files cover only part of {:,} {}: {}.',
        count(*), {{ plural('level') }},
        {{ a_few("format('{} ({:.0f}% of adults)', geoid, 100 * share)") }}
    )
from coverage
where share < 1
group by level
union all
select
    format(
        '{:,} areas with adults have no value of {} and take a larger area''s: {}.',
        count(*), covariate, {{ a_few('stratum') }}
    )
from (
    select covariate, stratum from stratum_covariates where filled
    union all
    select 'rural_urban', county from rural_urban where filled
    union all
    select distinct 'education', stratum from education where filled
) as filled_in
group by covariate
union all
select
    format(
        'The files give {} only by {}, so every smaller area takes that value.',
        covariate, if(digits = 2, 'state', 'county')
    )
from sources
where chosen and covariate != 'rural_urban' and digits < (select max(length(stratum)) from units)
union all
select
    format(
        '{} is not used for {}: another source is as fine or finer, and may define it differently.',
        file, covariate
    )
from sources
where not chosen
union all
select format('{} counts both sexes together, so men and women take the same education.', file)
from {{ ref('stg_education') }}
where not by_sex and 'relative_risk' in (select model from {{ ref('study_measures') }})
group by file
union all
select message from {{ ref('geography_notices') }}
