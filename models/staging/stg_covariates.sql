with acs as (select * from {{ ref('stg_acs') }}),

given as (
    {{ in_population_codes('covariates') }}
),

predictors as (
    select unnest(predictors) as covariate from {{ ref('study_measures') }}
),

poverty_lines as (
    select distinct
        file, level, geoid, source_table, line, estimate,
        if(source_table = 'C17002', 5, 2) as lines
    from acs
    where source_table in ('C17002', 'B17001', 'S1701') and estimate is not null
),

-- Line 1 is everyone whose poverty status is known. The reader keeps only the poor below it: those
-- under 150% of the poverty line in C17002, and under 100% in the others.
poverty as (
    select
        file,
        level,
        geoid,
        source_table as kind,
        max(estimate) filter (line = 1) as weight,
        sum(estimate) filter (line > 1) / weight as value,
        count(*) > lines as conflicting
    from poverty_lines
    group by file, level, geoid, source_table, lines
    having count(distinct line) = lines and weight > 0
),

quarters as (
    select
        inside.file,
        level,
        geoid,
        'B26001' as kind,
        everyone.estimate as weight,
        least(inside.estimate / everyone.estimate, 1) as value,
        false as conflicting
    from acs as inside
    inner join acs as everyone using (level, geoid)
    where
        inside.source_table = 'B26001' and everyone.source_table = 'B01003'
        and inside.estimate is not null and everyone.estimate > 0
),

together as (
    select *, 'poverty' as covariate from poverty
    union all by name
    select *, 'group_quarters' as covariate from quarters
    union all by name
    select *, source_table as kind, false as conflicting from given
    where
        isfinite(value)
        and (not {{ only_if_named() }} or covariate in (select covariate from predictors))
)

select
    level,
    geoid,
    covariate,
    kind,
    min(value) as value,
    min(weight) as weight,
    bool_or(conflicting) or min(value) != max(value) as conflicting,
    {{ first_and_last_file() }} as file
from together
group by all
