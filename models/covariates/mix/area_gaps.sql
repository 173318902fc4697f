with shares as (select * from {{ ref('area_shares') }}),

unknown as (select * from {{ ref('unknown_shares') }}),

logits as (
    select *, {{ bounded_logit('share', 0.005) }} as logit from shares
),

gaps as (
    select areas.*, states.logit as state_logit, areas.logit - states.logit as gap
    from logits as areas
    inner join logits as states using (factor, cut)
    where areas.state = states.geoid
),

-- Among US tracts in 2014-2018, the logit of low income rose by 0.6 with that of having no degree.
-- Far more low income than that foretells is mostly students', who are unlike the survey's poor.
excess as (
    select
        geoid,
        max(gap) filter (factor = 'income' and cut = 2) as low_income,
        max(gap) filter (factor = 'education' and cut = 3) as no_degree,
        greatest(low_income - coalesce(0.8 + 0.6 * no_degree, 1.5), 0) as excess
    from gaps
    group by geoid
)

-- Those who did not say have the same share everywhere, so the rest carry the whole of a gap.
select
    gaps.factor,
    gaps.state,
    gaps.geoid,
    gaps.cut,
    gaps.tile_adults,
    if(gaps.factor = 'income', excess.excess, 0) as left_out,
    gaps.state_logit
    + (gaps.gap - left_out) / (1 - least(coalesce(unknown.unknown_share, 0), 0.25)) as logit
from gaps
inner join excess using (geoid)
left join unknown using (factor, state)
