with cells as (
    select *, sum(weight) over (partition by cell) + 1 as of_cell from {{ ref('survey_mix') }}
),

by_kind as (
    select cell_group, kind, sum(share * of_cell order by cell) / sum(of_cell) as share
    from cells
    group by all
)

select cell_group, list(share order by kind) as shares from by_kind
group by cell_group
