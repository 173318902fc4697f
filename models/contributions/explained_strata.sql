{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

with classes as (
    select
        measure,
        county,
        cell,
        measure_cells.share * list_avg(rates.new_cases) as new_cases,
        measure_cells.share * list_avg(rates.at_risk) as at_risk
    from (select * rename (age as class_age) from {{ ref('class_rates') }}) as rates
    inner join {{ ref('cell_groups') }} using (measure, class_age, sex, race)
    inner join {{ ref('measure_cells') }} as measure_cells using (measure, cell)
    where {{ in_batch(['measure', 'state']) }}
),

-- Incidence has no rows for tracts, so here they take their counties' rates by class.
rates as (
    select measure, state, stratum, population, estimate from {{ ref('tract_draws') }}
    where {{ in_batch(['measure', 'state']) }}
    union all
    select
        measure,
        state,
        stratum,
        sum(cells.population * at_risk order by cell) as at_risk_people,
        sum(cells.population * new_cases order by cell) / at_risk_people
    from classes
    inner join {{ ref('stratum_cells') }} as cells using (county, cell)
    where {{ in_batch(['state']) }}
    group by measure, state, stratum
    having at_risk_people > 0
),

education as (
    select
        stratum,
        list(coalesce(known.share, 0) order by sex, kinds.kind) as leans
    from (
        select distinct stratum, sex from {{ ref('stratum_education') }}
        where {{ in_batch(['state']) }} and exists (
            select 1 from {{ ref('prediction_settings') }}
            where is_log and {{ in_batch(['measure']) }}
        )
    ) as strata
    cross join {{ ref('kinds') }} as kinds
    left join {{ ref('stratum_education') }} as known using (stratum, sex, education)
    group by stratum
),

mixed as (
    select
        measure,
        stratum,
        repeat(if(measures.is_incidence, counties.leans, strata.leans), 2) as leans
    from {{ ref('stratum_leans') }} as strata
    inner join {{ ref('county_leans') }} as counties using (state, county)
    cross join {{ ref('prediction_settings') }} as measures
    semi join {{ ref('measure_mix') }} using (measure)
    where {{ in_batch(['measure', 'state']) }}
)

select
    measure,
    rates.state,
    list(struct_pack(
        stratum,
        rates.population,
        rates.estimate,
        covariates := coalesce(logits.covariates, 0),
        leans := coalesce(
            if(measures.is_log, education.leans, mixed.leans), repeat([1::double], 60)
        )
    )) as strata
from rates
inner join {{ ref('prediction_settings') }} as measures using (measure)
left join {{ ref('covariate_logits') }} as logits using (measure, stratum)
left join mixed using (measure, stratum)
left join education using (stratum)
group by all
