{#- DuckDB takes each path for a pattern, so a folder's [, * and ? go in brackets. -#}
{% macro listed_files(kind, listing) -%}
    {%- set query -%}
        select distinct path from {{ listing }}
        where kind = '{{ kind }}'
        order by path
    {%- endset -%}
    read_parquet([
        {%- for row in (run_query(query) if execute else []) %}
        {{ text(modules.re.sub('([\\[*?])', '[\\1]', row.path)) }},
        {%- endfor %}
    ], union_by_name = true, hive_partitioning = false)
{%- endmacro %}


{#- An input is read through its source, so that lineage shows who reads the survey's records. -#}
{% macro cached_tables(kind, listing='input_tables') -%}
    {%- set listed = ref(listing) -%}
    {{ source('files', kind) if listing == 'input_tables' else listed_files(kind, listed) }}
{%- endmacro %}


{% macro source_views() %}
    create schema if not exists files;
    {%- for row in (run_query('select distinct kind from ' ~ this) if execute else []) %}
        create or replace view files.{{ row.kind }} as from {{ listed_files(row.kind, this) }};
    {%- endfor %}
{% endmacro %}
