with respondents as (select * from {{ ref('respondents') }}),

design as (select * from {{ ref('survey_design') }}),

policy as (select distinct lonely_psu from {{ ref('study_measures') }})

select
    format(
        '{} gives no stratum for {:,} of its records. Direct estimates take those of one state '
        || 'and year as one stratum.',
        file, count(*)
    ) as message
from respondents
where stratum is null
group by file
union all
select
    format(
        '{} gives no PSU for {:,} of its records. Direct estimates take each as its own PSU, so '
        || 'their errors are too small if the sample was clustered.',
        file, count(*)
    )
from respondents
where psu is null
group by file
union all
select
    format(
        'Strata with only one PSU: {:,}. Direct estimates treat them by `lonely_psu: {}`.',
        count(distinct design.stratum), policy.lonely_psu
    )
from design
cross join policy
where design.stratum_psus = 1
group by policy.lonely_psu
