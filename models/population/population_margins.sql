{{ config(materialized='kept_view', meta={'digest_of_parents': true}) }}

select * from {{ ref('rake_margins') }}
union all
select state, unit, null, age_group::utinyint, age_group::utinyint, sex, race, population
from {{ ref('counted_cells') }}
inner join {{ ref('cells') }} using (cell)
