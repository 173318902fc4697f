{#- Has the plugin do one step for this node, and returns its answer. -#}
{% macro keep(step, sql, relation=none) %}
    {%- set existing = load_cached_relation(relation) if relation else none %}
    {%- set asked = {
        'step': step, 'run': invocation_id, 'graph': graph, 'id': model.unique_id, 'sql': sql,
        'exists': existing.type | string if existing else none, 'afresh': should_full_refresh(),
    } %}
    {%- do adapter.store_relation('plugin', none, [], '', '', asked) %}
    {%- if asked.get('problem') %}{% do exceptions.raise_database_error(asked.problem) %}{% endif %}
    {{- return(asked.answer) }}
{% endmacro %}


{% macro keep_relation(kind) %}
    {%- set relation = this.incorporate(type=kind) %}
    {%- if pre_hooks %}{{ run_hooks(pre_hooks) }}{% do end_hooks() %}{% endif %}
    {%- if config.get('contract').enforced and not keep('is_defined', sql, relation) %}
        {%- do get_assert_columns_equivalent(sql) %}
    {%- endif %}
    {%- do store_raw_result('main', keep(kind, sql, relation), 'OK', 0) %}
    {%- if post_hooks %}{{ run_hooks(post_hooks) }}{% do end_hooks() %}{% endif %}
    {{- return({'relations': [relation]}) }}
{% endmacro %}


{#- A hook that gives no SQL opens no transaction, and dbt refuses to commit none. -#}
{% macro end_hooks() %}
    {%- call statement('hooks') %}select 1{% endcall %}
    {%- do adapter.commit() %}
{% endmacro %}


{% materialization batched, adapter='duckdb' %}
    {{ return(keep_relation('table')) }}
{% endmaterialization %}


{% materialization kept_view, adapter='duckdb' %}
    {{ return(keep_relation('view')) }}
{% endmaterialization %}


{#- In a whole `dbt build`, a test of ours passes over the batches that have passed it. Other tests,
    and ours in `dbt test` or a partial build, go dbt's own way. -#}
{% materialization test, adapter='duckdb' %}
    {%- set is_whole = flags.WHICH == 'build' and not invocation_args_dict.get('select') %}
    {%- if not is_whole or should_store_failures() or not config.get('meta').get('kept') %}
        {{- return(dbt.materialization_test_default()) }}
    {%- endif %}
    {%- set rows = 'select * from range(' ~ keep('failures', sql) ~ ')' %}
    {%- call statement('main', fetch_result=true) %}
        {{ get_test_sql(rows, 'count(*)', config.get('warn_if'), config.get('error_if'), none) }}
    {%- endcall %}
    {{- return({'relations': []}) }}
{% endmaterialization %}
