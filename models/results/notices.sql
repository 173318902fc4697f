with fitted as (select * from {{ ref('fitted') }}),

build_facts as (select * from {{ ref('build_facts') }}),

population_notices as (select * from {{ ref('population_notices') }}),

acs_notices as (select * from {{ ref('acs_notices') }}),

design_notices as (select * from {{ ref('design_notices') }}),

boundary_notices as (select * from {{ ref('boundary_notices') }}),

survey_notices as (select * from {{ ref('survey_notices') }}),

question_notices as (select * from {{ ref('question_notices') }})

select distinct measure, unnest(notices) as message from fitted
union all
select measure, 'The fit did not converge. Do not rely on its estimates.' as message from fitted
where not converged
union all
select
    measure,
    'Incidence is not estimated for blocks, block groups, tracts, ZIP areas or places.' as message
from {{ ref('prediction_settings') }}
where is_incidence
union all
select measure, message from survey_notices
union all
select measure, message from question_notices
union all
select measure, message from {{ ref('mix_notices') }}
union all
select null as measure, message from {{ ref('match_notices') }}
union all
select null as measure, message from {{ ref('reading_notices') }}
union all
select null as measure, message from design_notices
union all
select null as measure, message from population_notices
union all
select null as measure, message from boundary_notices
union all
select null as measure, message from acs_notices
union all
select null as measure, 'This is the demo. Every place and figure in it is invented.' as message
from build_facts
where is_demo
