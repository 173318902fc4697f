-- depends_on: {{ ref('input_tables') }}
with changes as (
    select old_code, new_code, change from {{ ref('code_changes') }}
    where length(old_code) = 5 and change != 'merged'
),

pairs as (
    select old_code as in_estimates, new_code as county, change from changes
    union all
    select new_code, old_code, change from changes
)

select * from pairs
semi join (
    select left(geoid, 5) as county from {{ source('files', 'population') }}
    where level in ('tract', 'block_group', 'block')
) as small_areas using (county)
where in_estimates in (select geoid from {{ source('files', 'later_population') }})
