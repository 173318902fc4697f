{#- One query for each version of each question. Its SQL was checked with the study file. -#}
{% macro put_to_records(asked, case, onset='null::varchar') -%}
    {%- set wanted -%}
        select measure, file, year, {{ asked }} as asked, {{ case }} as case_sql,
            coalesce({{ onset }}, 'null') as onset_sql
        from {{ ref('questions') }}
        where is_asked and {{ asked }} is not null
    {%- endset -%}
    {%- set listing -%}
        select distinct * exclude (file, year) from ({{ wanted }}) order by all
    {%- endset -%}
    with survey as (select * from {{ source('files', 'survey') }}),

    respondents as (select * from {{ ref('respondents') }}),

    wanted as ({{ wanted }}),

    every_version as (
        select
            null::varchar as measure,
            null::varchar as asked,
            null::varchar as case_sql,
            null::varchar as onset_sql,
            file,
            "#record" as record,
            null::boolean as is_case,
            null::double as onset
        from survey
        where false
        {%- for version in (run_query(listing) if execute else []) %}
            union all
            select
                {{ text(version.measure) }},
                {{ text(version.asked) }},
                {{ text(version.case_sql) }},
                {{ text(version.onset_sql) }},
                file,
                "#record",
                ({{ version.case_sql }}) is true,
                ({{ version.onset_sql }})::double
            from survey
            -- In another file the SQL could fail, and DuckDB's message would quote a record.
            where case
                when file in (
                    select wanted.file from wanted
                    where wanted.asked = {{ text(version.asked) }}
                        and wanted.case_sql = {{ text(version.case_sql) }}
                ) then {{ version.asked }}
            end
        {%- endfor %}
    )

    select measure, case_sql, file, record, respondents.year, respondents.state, is_case, onset
    from every_version
    inner join respondents using (file, record)
    inner join wanted using (measure, file, asked, case_sql, onset_sql)
    where respondents.year is not distinct from wanted.year
{%- endmacro %}
