{% macro only_after_tests() %}
    {%- if execute and flags.WHICH not in ('retry', 'compile', 'generate') %}
        {%- set tests = graph.nodes.values() | selectattr('resource_type', 'eq', 'test') %}
        {%- set wanted = tests | map(attribute='unique_id') | list + tagged_by_user() %}
        {%- if wanted | reject('in', selected_resources) | list or flags.WHICH != 'build' %}
            select error('Results are published only after all their tests. Use plain `dbt build`.')
        {%- endif %}
    {%- endif %}
{% endmacro %}


{% macro tagged_by_user() %}
    {%- do return([]) if not execute %}
    {%- set ids, ours = [], graph.nodes['model.tractwise.publish'].depends_on.nodes %}
    {%- for id, node in graph.nodes.items() if 'publish' in node.tags and id not in ours %}
        {%- do ids.append(id) if node.resource_type in ('model', 'seed', 'snapshot') %}
    {%- endfor %}
    {{- return(ids) }}
{% endmacro %}


{% macro was_built(name, results) %}
    {%- set built = results | selectattr('status', 'eq', 'success') %}
    {{- return('model.tractwise.' ~ name in built | map(attribute='node.unique_id')) }}
{% endmacro %}


{% macro write_out(file, results=[]) %}
    {%- if execute %}
        {%- set asked = {'step': file, 'run': invocation_id, 'graph': graph, 'results': results} %}
        {%- do adapter.store_relation('plugin', none, [], file, '', asked) %}
        {%- if asked.get('problem') %}
            {{- return('select error(' ~ text(asked.problem) ~ ')') }}
        {%- endif %}
    {%- endif %}
    {{- return('') }}
{% endmacro %}


{#- No model can wait for others that it does not name, so `publish` and `report` then leave their
    work to the end of the run. -#}
{% macro publish_at_end(results) %}
    {%- if was_built('publish', results) and tagged_by_user() %}
        {%- if results | selectattr('status', 'in', ['error', 'fail', 'skipped']) | list %}
            select error('Nothing was published, as a model or test failed. Mend it and build.')
        {%- else %}
            {{- write_out('publish', results)
                or (write_out('report') if was_built('report', results)) }}
        {%- endif %}
    {%- endif %}
{% endmacro %}
