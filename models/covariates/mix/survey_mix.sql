{#- A thin cell follows its group, that its age band, and that everyone. Each of those counts for
    as many respondents as stand beside it here. #}
{%- set steps = [('age_band', 10), ('cell_group', 20), ('cell', 50)] %}

with counted as (
    select cell, kind, sum(weight) as weight from {{ ref('survey_kinds') }}
    group by all
),

every as (
    select cells.cell, cells.cell_group, cells.age_band, kinds.*, coalesce(weight, 0) as weight
    from {{ ref('banded_cells') }} as cells
    cross join {{ ref('kinds') }} as kinds
    left join counted using (cell, kind)
),

step_0 as (
    select *, (sum(weight) over (partition by kind) + 1e-6) / (sum(weight) over () + 3e-5) as share
    from every
)

{%- for key, worth in steps %},

step_{{ loop.index }} as (
    select
        * replace (
            (sum(weight) over (partition by {{ key }}, kind) + {{ worth }} * share)
            / (sum(weight) over (partition by {{ key }}) + {{ worth }}) as share
        )
    from step_{{ loop.index0 }}
)
{%- endfor %}

select * from step_3
