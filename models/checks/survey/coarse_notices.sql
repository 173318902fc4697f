with answers as (
    select distinct age_from, age_to, sex, race, records, spans_ages, spans_races
    from {{ ref('answer_cells') }}
),

bands as (
    select age_from, {{ age_label('age_from', 'age_to') }} as band, sum(records) as records
    from answers
    where spans_ages
    group by all
)

select
    format(
        'The survey gives {:,} ages only as bands: {}. Ages within a band get about the same rate, '
        || 'so age-adjusted rates adjust only between bands, and old and young areas differ too '
        || 'little.',
        sum(records)::bigint, string_agg(band, ', ' order by age_from, band)
    ) as message
from bands
having count(*) > 0
union all
select distinct
    format(
        'The survey does not tell these race groups apart, so they get about the same rate: {}.',
        replace(race, '+', ', ')
    )
from answers
where spans_races
union all
select
    format(
        'No survey answer stands for these race groups, so their rates rest on the priors: {}.',
        string_agg(race, ', ' order by race)
    )
from (select distinct race from {{ ref('cells') }}) as races
where race not in (select cell_race from {{ ref('answer_cells') }})
having count(*) >= 3
