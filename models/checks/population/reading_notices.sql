with population_year as (select * from {{ ref('population_year') }}),

levels as (select distinct level from {{ ref('areas') }}),

plans as (
    select * from {{ ref('district_plans') }}
    where state in (select geoid from {{ ref('coverage') }})
),

estimates as (
    select max(year) as year from {{ ref('input_tables') }}
    where kind = 'population' and contains(format, 'estimates')
)

select file || ' ' || detail as message from {{ source('files', 'account') }}
where topic = 'notice'
union all
select file || ': ' || cause || ' ' || fix from {{ ref('excesses') }}
union all
select distinct
    format(
        '{} should give the level {}, but no area of that level has any of the study''s adults.',
        file, target_level
    )
from {{ ref('file_levels') }}
where target_level not in (select level from levels)
union all
select distinct
    file || ' places ZCTAs in counties, which serves only a population by ZCTA, so the study has '
    || 'no ZCTAs. Give a file that links them to its tracts or blocks.'
from {{ ref('input_tables') }}
where kind = 'zcta_counties' and role is not null and 'zcta' not in (select level from levels)
union all
select
    format(
        'The population is that of {}. Each area''s people of {} are carried to it by their '
        || 'county''s change in each age, sex and race, so moves within a county are not seen.',
        year, carried_from
    )
from population_year
where carried_from is not null
union all
select
    format(
        'The county estimates of {0} give only the mix of people, and the smaller areas'' own '
        || 'tables give their number. If those are of the last census, `carry_population: true` '
        || 'carries them to {0}.',
        estimates.year
    )
from population_year
cross join estimates
where population_year.year is null and estimates.year % 10 != 0
union all
select distinct format('Districts are those of the {}, from {}.', name, file) from plans
where congress is not null and not is_replaced
union all
select distinct format('The districts of {} are passed over for a later plan.', file) from plans
where is_replaced
