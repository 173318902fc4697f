with estimates as (select * from {{ ref('estimates') }}),

notices as (select * from {{ ref('notices') }}),

study_facts as (select * from {{ ref('study_facts') }}),

yearly as (
    select measure from {{ ref('prediction_settings') }}
    where is_incidence
),

flag_sets as (
    select counts.flags, sum(counts.row_count) as row_count
    from {{ ref('flag_counts') }} as counts
    cross join study_facts
    where counts.level = 'total' or coalesce(counts.level in study_facts.levels, true)
    group by all
),

flags as (
    select flag, sum(row_count)::bigint as row_count
    from (select unnest(string_split(flags, '; ')) as flag, row_count from flag_sets) as split
    where flag != ''
    group by flag
)

select
    1 as section,
    format(
        '{}: {:.2f}% (95% interval {:.2f} to {:.2f}) of {:,} people{}',
        measure, 100 * estimate, 100 * ci_lower, 100 * ci_upper, round(population)::bigint,
        if(measure in (select measure from yearly), ' at risk, a year', '')
    ) as line
from estimates
where level = 'total'
union all
select
    2,
    format(
        'Flagged in {:,} of {:,} rows: {}', row_count,
        (select sum(flag_sets.row_count)::bigint from flag_sets), flag
    )
from flags
union all
select
    3,
    'Note' || coalesce(' on ' || string_agg(measure, ', ' order by measure), '') || ': ' || message
from notices
group by message
