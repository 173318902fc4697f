with rates as (select * from {{ ref('direct_rates') }}),

facts as (select * from {{ ref('build_facts') }}),

sized as (
    select
        rates.*,
        facts.min_respondents,
        rates.respondents < facts.min_respondents as is_small,
        -- The rows of a family add up to another published row.
        case
            when rates.dimension != 'crude' then rates.geoid
            when rates.level = 'county' then left(rates.geoid, 2)
        end as parent
    from rates
    cross join facts
),

-- If too few people are withheld from a family, subtraction would give their rate. So its smallest
-- other row is withheld too.
judged as (
    select
        *,
        is_small or coalesce(
            sum(respondents) filter (is_small) over family < min_respondents
            and row_number() over (family order by is_small, respondents, geoid, subgroup) = 1,
            false
        ) as withheld
    from sized
    window family as (partition by measure, level, dimension, parent)
)

select
    measure,
    level,
    geoid,
    dimension,
    subgroup,
    if(withheld and dimension != 'crude', null, respondents) as respondents,
    {%- for name in ['estimate', 'se', 'ci_lower', 'ci_upper', 'design_effect', 'effective_size'] %}
    if(withheld, null, {{ name }}) as {{ name }},
    {%- endfor %}
    if(withheld, null, degrees_of_freedom) as degrees_of_freedom,
    if(withheld, 'suppress', reliability) as reliability,
    if(withheld, null, lonely_strata) as lonely_strata,
    withheld
from judged
