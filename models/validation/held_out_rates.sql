with folds as (select * from {{ ref('folds') }}),

year_shares as (select * from {{ ref('year_shares') }}),

placed as (
    select
        folds.measure,
        folds.held_out,
        folds.fold,
        folds.is_case,
        folds.weight * year_shares.share as weight,
        unnest(['county', 'state']) as level,
        unnest([folds.county, folds.state]) as geoid
    from folds
    inner join year_shares using (measure, state)
    where folds.fold is not null and folds.year is not distinct from year_shares.year
)

select
    measure,
    held_out,
    fold,
    level,
    geoid,
    count(*) as respondents,
    {{ weighted_mean('is_case::int', 'weight') }} as estimate
from placed
-- A fold's few counties are no sample of their state.
where geoid is not null and (held_out != 'counties' or level = 'county')
group by all
