{{ config(meta={'batch_by': ['measure']}) }}

with pooled as (
    select * from {{ ref('direct_records') }}
    where not is_incidence and {{ in_batch(['measure']) }}
    union all by name
    select * from {{ ref('records_at_risk') }}
    where {{ in_batch(['measure']) }}
),

design as (select * from {{ ref('survey_design') }}),

largest as (
    select measure, max(weight) as weight from pooled
    group by measure
),

-- Whole numbers add up to the same total in any order. The unit is 2^-40 of the largest weight.
records as (
    select
        pooled.* exclude (weight),
        ceil(pooled.weight / largest.weight * 1099511627776)::bigint as weight
    from pooled
    inner join largest using (measure)
),

psus as (
    select
        measure,
        stratum,
        county,
        case
            when grouping(age) = 0 then 'age'
            when grouping(sex) = 0 then 'sex'
            when grouping(race) = 0 then 'race'
            else 'crude'
        end as dimension,
        coalesce(age, sex, race, '') as subgroup,
        count(*) as respondents,
        sum(if(is_case, weight, 0)) as cases,
        sum(if(is_case, 0, weight)) as others
    from records
    group by measure, stratum, psu, grouping sets ((), (county), (age), (sex), (race))
    having grouping(county, age, sex, race) = 15 or coalesce(county, age, sex, race) is not null
    union all by name
    select
        measure,
        stratum,
        level as area_level,
        geoid as area,
        'crude' as dimension,
        '' as subgroup,
        count(*) as respondents,
        sum(if(is_case, weight, 0)) as cases,
        sum(if(is_case, 0, weight)) as others
    from records
    inner join {{ ref('answer_areas') }} using (area_key)
    group by measure, stratum, psu, level, geoid
),

strata as (select distinct stratum, state, year, stratum_psus from design)

select
    measure,
    stratum,
    county,
    dimension,
    subgroup,
    sum(respondents)::int as respondents,
    count(*) as psus,
    sum(cases)::double as case_weight,
    sum(others)::double as other_weight,
    sum(cases * cases)::double as case_squares,
    sum(cases * others)::double as products,
    sum(others * others)::double as other_squares,
    strata.state,
    strata.stratum_psus,
    strata.year,
    area_level,
    area
from psus
inner join strata using (stratum)
group by all
