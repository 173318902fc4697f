with measures as (
    select * from {{ ref('study_measures') }}
    where model = 'multilevel' or variant = 'pooled'
),

answered as (
    select
        measure,
        unnest(['education', 'income']) as factor,
        unnest([
            sum(respondents) filter (education is not null),
            sum(respondents) filter (income is not null)
        ]) / sum(respondents) as share
    from {{ ref('survey_cells') }}
    group by measure
),

sources as (select distinct factor, source from {{ ref('given_shares') }})

select
    measure,
    factor,
    sources.source,
    coalesce(list_contains(measures.socioeconomic, factor), false) as is_named,
    coalesce(answered.share, 0) >= 0.5 as is_in_survey,
    is_in_survey and sources.source is not null as is_used
from measures
inner join answered using (measure)
left join sources using (factor)
where measures.socioeconomic is null or is_named
