with respondents as (select * from {{ ref('respondents') }}),

fewest as (select min_respondents from {{ ref('study_facts') }}),

banded as (
    select
        *,
        if(
            {{ age_band('age_from') }} = {{ age_band('age_to') }},
            {{ age_band('age_from') }}, {{ age_label('age_from', 'age_to') }}
        ) as ages
    from respondents
),

groups as (
    select
        unnest([1, 2, 3, 4, 5, 6]) as position,
        unnest(['year', 'sex', 'race', 'age', 'education', 'income']) as item,
        unnest([year::varchar, sex, race, ages, education, income]) as name
    from banded
),

counts as (
    select position, item, coalesce(name, 'unknown') as name, count(*) as records from groups
    group by all
)

select
    position,
    'respondents by ' || item as topic,
    string_agg(
        name || ': '
        || if(records < min_respondents, 'under ' || min_respondents, format('{:,}', records)),
        '; ' order by name = 'unknown', name
    ) as detail,
    null::double as value
from counts
cross join fewest
group by position, item
union all
select
    7,
    'weights',
    if(
        bool_or(is_weighted),
        format(
            'found for {:,} of {:,} records, adding up to {:,.0f}',
            count(weight) filter (is_weighted), count(*),
            sum(weight order by weight) filter (is_weighted)
        ),
        'none found'
    ),
    count(weight) filter (is_weighted)
from respondents
union all
select
    8,
    'counties',
    if(
        count(county) > 0,
        format(
            'found for {:,} of {:,} records, which name {:,}',
            count(county), count(*), count(distinct county)
        ),
        'none found'
    ),
    count(county)
from respondents
union all
select 9, 'states', count(distinct state)::varchar, count(distinct state) from respondents
union all
select
    10,
    'areas of ' || level,
    format(
        'found for {:,} of {:,} records, which name {:,}; linked to the population: {:,}',
        sum(records)::bigint, (select count(*) from respondents), count(distinct geoid),
        count(distinct geoid) filter (is_linked)
    ),
    sum(records)
from {{ ref('answer_areas') }}
group by level
