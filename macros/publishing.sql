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
    {%- set ids = [] %}
    {%- for id, node in (graph.nodes if execute else {}).items() %}
        {%- if 'publish' in node.tags and node.resource_type in ('model', 'seed', 'snapshot') %}
            {%- do ids.append(id) if id not in graph.nodes['model.tractwise.publish'].depends_on.nodes %}
        {%- endif %}
    {%- endfor %}
    {{- return(ids) }}
{% endmacro %}


{% macro write_out(file, results=[]) %}
    {%- if execute %}
        {%- set asked = {'file': file, 'graph': graph, 'results': results} %}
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
    {%- set built = results | selectattr('status', 'eq', 'success') | map(attribute='node.unique_id') | list %}
    {%- if 'model.tractwise.publish' in built and tagged_by_user() %}
        {%- if results | selectattr('status', 'in', ['error', 'fail', 'skipped']) | list %}
            select error('Nothing was published, as a model or test failed. Mend it and run `dbt build`.')
        {%- else %}
            {{- write_out('publish', results) or ('model.tractwise.report' in built and write_out('report')) or '' }}
        {%- endif %}
    {%- endif %}
{% endmacro %}
