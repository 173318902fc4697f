with offered as (
    select distinct file, source_table, covariate from {{ source('files', 'covariates') }}
    where
        {{ only_if_named() }}
        and source_table != 'plain, if named'
        and source_table not in (select source_table from {{ ref('stg_acs') }})
),

used as (
    select distinct covariate from {{ ref('stg_covariates') }}
)

select
    format(
        '{} has covariates that are used only if `predictors` names them: {}.',
        file, {{ a_few('covariate') }}
    ) as message
from offered
group by file, source_table
having not bool_or(covariate in (select covariate from used))
