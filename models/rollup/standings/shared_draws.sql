{{ config(meta={'batch_by': ['measure']}) }}

with wholes as (
    select level, geoid from {{ ref('area_cells') }}
    where crosses_states or level in ('state', 'total')
),

crude as (
    select measure, level, geoid, estimate, draws from {{ ref('rolled_rates') }}
    semi join wholes using (level, geoid)
    where dimension = 'crude' and not is_part
    union all by name
    select measure, level, geoid, estimate, draws from {{ ref('crossing_rates') }}
    where dimension = 'crude'
    union all by name
    select measure, level, geoid, estimate, draws from {{ ref('incidence_rates') }}
    where dimension = 'crude'
    union all by name
    select measure, level, geoid, estimate, draws, year from {{ ref('yearly_rates') }}
    semi join wholes using (level, geoid)
    where dimension = 'crude'
)

select * from crude
where {{ in_batch(['measure']) }}
