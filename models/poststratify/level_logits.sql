{{ config(meta={'batch_by': ['measure']}) }}

with effects as ({{ batch_of(ref('effects'), 'measure') }}),

places as (
    select measure, list_transform(draws, lambda draw: 0::double) as zeros from effects
    where term = 'mean_place'
),

groups as (select distinct cell_group, age_band, race from {{ ref('banded_cells') }}),

wanted as (
    select places.*, groups.*, levels.factor, levels.rank, levels.level
    from places
    cross join groups
    cross join {{ ref('factor_levels') }} as levels
)

select
    wanted.measure,
    wanted.cell_group,
    wanted.factor,
    wanted.rank,
    {{ sum_draws('coalesce(effects.draws, wanted.zeros)', 'effects.parameter') }} as logits  -- noqa
from wanted
left join effects
    on
        wanted.measure = effects.measure
        and wanted.level = if(wanted.factor = 'income', effects.income, effects.education)
        and wanted.age_band = coalesce(effects.age, wanted.age_band)
        and wanted.race = coalesce(effects.race, wanted.race)
group by all
