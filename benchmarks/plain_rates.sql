-- Crude and age-adjusted rates by the plain long join: a row for each area, cell and draw.
-- It reads `people` (geoid, stratum, cell, population), which the caller makes, and the build's
-- working file as `work`.
with measure_cells as (
    select * from work.mixed_logits
    inner join work.cells using (cell)
    where measure = $measure
),

counted as (
    select people.geoid, people.stratum, cell, age_group, sex, race, population * share as population
    from people
    inner join measure_cells using (cell)
    where share > 0
),

sizes as (
    select geoid, sum(population) as everyone from counted
    group by all
),

ages as (
    select geoid, age_group, sum(population) as of_age from counted
    group by all
),

weights as (
    select
        geoid, stratum, cell,
        population / everyone as crude,
        standard_share * population / of_age as adjusted
    from counted
    inner join sizes using (geoid)
    inner join ages using (geoid, age_group)
    inner join measure_cells using (cell)
    union all
    -- At an age where the area has nobody, all its people stand in.
    select
        counted.geoid, stratum, other.cell, 0 as crude,
        sum(other.standard_share * population / everyone) as adjusted
    from counted
    inner join sizes using (geoid)
    inner join measure_cells as other using (sex, race)
    anti join ages on counted.geoid = ages.geoid and other.age_group = ages.age_group
    group by all
),

cell_draws as (
    select cell, generate_subscripts(logits, 1) as draw, unnest(logits) as logit from measure_cells
),

strata as (
    select stratum, logits, tilts from work.spread_strata
    where measure = $measure and stratum in (select stratum from people)
),

stratum_draws as (
    select stratum, generate_subscripts(logits, 1) as draw, unnest(logits) as logit from strata
),

tilted as (
    select weights.*, coalesce(strata.tilts[weights.cell + 1], 0) as tilt
    from weights
    inner join strata using (stratum)
),

draws as (
    select
        geoid,
        draw,
        sum(crude / (1 + exp(-tilt - cell_draws.logit - stratum_draws.logit))) as crude,
        sum(adjusted / (1 + exp(-tilt - cell_draws.logit - stratum_draws.logit))) as adjusted
    from tilted
    inner join cell_draws using (cell)
    inner join stratum_draws using (stratum, draw)
    group by all
)

select
    geoid,
    avg(crude) as estimate,
    stddev_samp(crude) as se,
    quantile_cont(crude, 0.025) as ci_lower,
    quantile_cont(crude, 0.975) as ci_upper,
    avg(adjusted) as adjusted_estimate,
    quantile_cont(adjusted, 0.025) as adjusted_ci_lower,
    quantile_cont(adjusted, 0.975) as adjusted_ci_upper
from draws
group by geoid
order by geoid
