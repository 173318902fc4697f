-- Bad input has its own message, so this waits for the check that gives it.
-- depends_on: {{ ref('survey_problems') }}
{{ config(meta={'kept': true, 'batch_by': ['measure'], 'batch_measures': 8}) }}

with study_measures as ({{ batch_of(ref('study_measures'), 'measure') }}),

measures as ({{ batch_of(ref('measures'), 'measure') }}),

in_files as (
    select sum(row_count) as records from {{ ref('input_tables') }}
    where kind = 'survey'
),

used as (
    select
        measure,
        sum(respondents) as records,
        coalesce(sum(respondents) filter (is_case and newness is null), 0) as undated
    from {{ ref('survey_cells') }}
    where {{ in_batch(['measure']) }}
    group by measure
),

undated as (
    select measure, sum(records) as records from {{ ref('onset_exclusions') }}
    where {{ in_batch(['measure']) }}
    group by measure
),

excluded as (
    select measure, sum(records) as records from {{ ref('exclusions') }}
    where {{ in_batch(['measure']) }}
    group by measure
)

select 'used plus excluded equals read' as failed, study_measures.measure
from study_measures
cross join in_files
left join measures on study_measures.measure = measures.measure
left join used on study_measures.measure = used.measure
left join excluded on study_measures.measure = excluded.measure
left join undated on study_measures.measure = undated.measure
where
    not coalesce(
        used.records + coalesce(excluded.records, 0) = in_files.records
        and measures.records_read = in_files.records
        and measures.records_used = used.records
        and (study_measures.model != 'incidence' or used.undated = coalesce(undated.records, 0)),
        false
    )
union all by name
select 'there are rows to test' as failed
where not exists (select 1 from study_measures)
