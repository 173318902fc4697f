with files as (
    select file, kind, year from {{ ref('input_tables') }}
    where kind in ('population', 'later_population') and role = 'population'
),

finest as (
    select distinct file from {{ ref('population_tables') }}
    semi join {{ ref('population_units') }} using (county, level)
),

years as (
    select
        max(year) filter (kind = 'later_population') as carried_to,
        min(year) filter (kind = 'population' and file in (select file from finest)) as counted_in,
        max(year) filter (kind = 'population') as of_any_file
    from files
)

select
    coalesce(carried_to, counted_in) as year,
    if(carried_to is null, null, coalesce(counted_in, of_any_file)) as carried_from,
    coalesce(of_any_file, try_cast(study_facts.population_year as int)) as likely_year
from years
cross join {{ ref('study_facts') }} as study_facts
