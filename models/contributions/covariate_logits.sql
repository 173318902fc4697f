{{ config(meta={'batch_by': ['measure', 'state']}) }}

with slopes as (
    select carried.*, effects.sex, list_avg(effects.draws) as slope
    from {{ ref('carried_slopes') }} as carried
    inner join {{ ref('effects') }} as effects using (measure, fit, covariate)
    where effects.term = 'covariate' and {{ in_batch(['measure']) }}
),

strata as ({{ batch_of(ref('stratum_covariates'), 'state') }}),

states as (
    select geoid as state, covariate, value from {{ ref('fit_covariates') }}
    where len(geoid) = 2
),

surveyed as (
    select distinct measure, county from {{ ref('survey_cells') }}
    where {{ in_batch(['measure']) }}
),

placed as (
    select
        slopes.*,
        strata.state,
        strata.stratum,
        counties.value as own,
        if(slopes.learned_between = 'counties', counties.value, states.value) as around,
        -- Only the multilevel model takes a slope below the county.
        if(measures.is_log or measures.is_incidence, 0, strata.value - counties.value) as within,
        slopes.opposes and slopes.learned_between = 'counties' and surveyed.county is null
            as is_withheld
    from slopes
    inner join {{ ref('prediction_settings') }} as measures using (measure)
    inner join strata using (covariate)
    inner join {{ ref('county_covariates') }} as counties using (county, covariate)
    left join states using (state, covariate)
    left join surveyed using (measure, county)
),

-- The value that the slope is applied to, as in `Slope.unsupported` and `spread_counties`.
applied as (
    select
        *,
        case
            when reach is null then own + within
            when is_withheld then centre
            else
                least(greatest(around, lowest), highest)
                + share * reach * (tanh((own - around) / reach) + tanh(within / reach))
        end as value
    from placed
)

-- The sexes' fits are averaged. Those of incidence are added, as their rates are multiplied.
select
    measure,
    state,
    stratum,
    sum(slope * (value - centre) order by fit, covariate) / greatest(count(distinct sex), 1)
        as covariates
from applied
group by measure, state, stratum
