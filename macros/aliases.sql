{#- Each released model that is gone, and what stands in for it: a `model`, or only some `columns`
    of one; a `source`; or a source `recoded` to the population's codes. -#}
{% macro aliases() %}
    {{ return({
        'answers': {
            'model': 'given_answers', 'columns': 'measure, case_sql, file, record, is_case, onset'
        },
        'comparisons': {'model': 'validation', 'columns': 'measure, level, comparison'},
        'raw_acs': {'model': 'stg_acs'},
        'raw_adjacency': {'model': 'listed_neighbours'},
        'raw_areas': {'recoded': 'areas'},
        'raw_boundaries': {'source': 'boundaries'},
        'raw_census_tables': {'source': 'census_tables'},
        'raw_covariates': {'recoded': 'covariates'},
        'raw_education': {'recoded': 'education'},
        'raw_names': {'model': 'stg_names'},
        'raw_population': {'source': 'population'},
        'raw_survey': {'source': 'survey'},
        'raw_survey_columns': {'source': 'survey_columns'},
        'raw_survey_notes': {'source': 'survey_notes'},
        'raw_zcta_counties': {'source': 'zcta_counties'},
    }) }}
{% endmacro %}


{% macro stand_in(alias) -%}
    {%- if alias.source -%}
        {{ cached_tables(alias.source) }}
    {%- elif alias.recoded -%}
        ({{ in_population_codes(alias.recoded) }})
    {%- elif alias.columns -%}
        (select {{ alias.columns }} from {{ builtins.ref(alias.model) }})
    {%- else -%}
        {{ return(builtins.ref(alias.model)) }}
    {%- endif -%}
{%- endmacro %}


{% macro ref() %}
    {%- set alias = aliases().get(varargs[-1]) if varargs[:-1] in [(), ('tractwise',)] else none %}
    {%- if alias and execute and 'model.tractwise.' ~ varargs[-1] in graph.nodes %}
        {{ exceptions.raise_compiler_error('`' ~ varargs[-1] ~ '` is an alias: rename yours.') }}
    {%- endif %}
    {{ return(stand_in(alias) if alias else builtins.ref(*varargs, **kwargs)) }}
{% endmacro %}


{#- An old name that some model now has is left to it. -#}
{% macro alias_views() %}
    {%- set query = "select table_name from duckdb_tables() where schema_name = 'main'" %}
    {%- set tables = run_query(query).columns[0].values() if execute else [] %}
    {%- set taken = graph.nodes.values() | map(attribute='alias') | list if execute else [] %}
    {%- for name, alias in aliases().items() if name not in taken %}
        {% if name in tables %} drop table main.{{ name }}; {% endif %}
        create or replace view main.{{ name }} as select * from {{ stand_in(alias) }};
    {%- endfor %}
{% endmacro %}
