with rates as (select * from {{ ref('direct_rates') }}),

facts as (select * from {{ ref('study_facts') }}),

sized as (
    select
        rates.*,
        facts.min_respondents,
        rates.respondents < facts.min_respondents as is_small,
        -- The rows of a family add up to another published row.
        case
            when rates.dimension != 'crude' then rates.geoid
            when rates.level = 'county' then left(rates.geoid, 2)
        end as parent,
        rates.level not in ('total', 'state', 'county') as is_own
    from rates
    cross join facts
),

-- If too few people are withheld from a family, subtraction would give their rate. So its smallest
-- other row is withheld too.
among_areas as (
    select
        *,
        is_small or coalesce(
            sum(respondents) filter (is_small) over family < min_respondents
            and row_number() over (family order by is_small, respondents, geoid, subgroup) = 1,
            false
        ) as is_hidden
    from sized
    window family as (partition by measure, level, dimension, parent, year)
),

-- An area's years add up to its pooled row too.
judged as (
    select
        *,
        is_hidden or year is not null and coalesce(
            bool_or(is_hidden and year is null) over area
            or sum(respondents) filter (is_hidden) over area < min_respondents
            and row_number() over (area order by year is null, is_hidden, respondents, year) = 1,
            false
        ) as withheld
    from among_areas
    window area as (partition by measure, level, geoid, dimension, subgroup)
),

-- A code that no file knows and hardly anyone shares could be someone's own, such as an address.
unlisted as (
    select level, geoid from {{ ref('answer_areas') }}
    where not is_linked
    group by all
    having sum(records) < (select least(3, min_respondents) from facts)
)

select
    measure,
    level,
    geoid,
    dimension,
    subgroup,
    if(withheld and (dimension != 'crude' or is_own or year is not null), null, respondents)
        as respondents,
    {%- for name in ['estimate', 'se', 'ci_lower', 'ci_upper', 'design_effect', 'effective_size'] %}
    if(withheld, null, {{ name }}) as {{ name }},
    {%- endfor %}
    if(withheld, null, degrees_of_freedom) as degrees_of_freedom,
    if(withheld, 'suppress', reliability) as reliability,
    if(withheld, null, lonely_strata) as lonely_strata,
    withheld,
    year
from judged
anti join unlisted using (level, geoid)
