{{ config(meta={'batch_by': ['measure', 'state'], 'batch_rows': 1500000, 'only_for': 'is_log'}) }}

with mix as (select * from {{ ref('education_mix') }}),

measures as (select * from {{ ref('prediction_settings') }}),

counties as (
    select * from {{ ref('county_logits') }}
    where sex is not null and {{ in_batch(['measure', 'state']) }}
),

stratum_cells as ({{ batch_of(ref('stratum_cells'), 'state') }}),

ages as ({{ batch_of(ref('stratum_ages'), 'state') }}),

coverage as (select * from {{ ref('coverage') }}),

-- The sexes' fits hold the same SDs.
sds as (
    select
        measure,
        any_value(draws) filter (term = 'tract_sd') as sd,
        any_value(draws) filter (term = 'tract_age_sd') as age_sd
    from {{ ref('effects') }}
    where term in ('tract_sd', 'tract_age_sd') and {{ in_batch(['measure']) }}
    group by measure
),

adults as (
    select stratum, ages.lacks_ages, sum(stratum_cells.population) as adults
    from stratum_cells
    inner join ages using (stratum)
    group by all
),

by_sex as (
    select
        mix.measure,
        mix.state,
        mix.county,
        mix.stratum,
        mix.sex,
        list_transform(list_zip(counties.logits, mix.log_mix), lambda pair: pair[1] + pair[2])
            as logits
    from mix
    inner join counties using (measure, county, sex)
),

strata as (
    select
        by_sex.measure,
        by_sex.state,
        by_sex.county,
        list(struct_pack(
            by_sex.stratum, by_sex.sex, adults.adults, adults.lacks_ages, by_sex.logits
        )) as strata
    from by_sex
    inner join adults on by_sex.stratum = adults.stratum
    group by all
)

select
    strata.measure,
    strata.state,
    strata.county,
    vary_strata(
        strata.strata,
        coalesce(coverage.share, 1),
        struct_pack(sds.sd, sds.age_sd, measures.seed, measures.measure, measures.spread)
    ) as strata
from strata
inner join measures on strata.measure = measures.measure
inner join sds on strata.measure = sds.measure
left join coverage on strata.county = coverage.geoid and coverage.level = 'county'
