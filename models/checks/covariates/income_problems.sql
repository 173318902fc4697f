with given as (
    select
        *,
        lead(income_from) over (partition by level, geoid order by income_from, income_under)
        < coalesce(income_under, 'infinity') as overlapping
    from {{ ref('stg_income') }}
),

units as (select * from {{ ref('population_units') }})

select
    file,
    min(format('It gives different counts by income for {} {}.', level, geoid)) as cause,
    'Keep one row for each area and range of income, from one year.' as fix
from given
where conflicting
group by file
union all
select
    file,
    min(format('Ranges of income overlap for {} {}.', level, geoid)),
    'Give ranges such as 15000-24999 and 25000-34999, from one table, and leave out totals.'
from given
where overlapping
group by file
union all
select
    min(file),
    format(
        'No area with counts by income is in the population files (its first is {}).', min(geoid)
    ),
    'Use a table of the same states, counties or tracts, with codes from the same census.'
from given
having
    count(*) > 0
    and not bool_or(level = 'zcta' or left(geoid, 2) in (select units.state from units))
