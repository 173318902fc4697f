{% macro closing_message(results) %}
    {% for result in results if result.status == 'success' %}
        {% set file = 'select file from ' ~ result.node.relation_name %}
        {% if result.node.unique_id == 'model.tractwise.publish' %}
            {% set lines = graph.nodes['model.tractwise.closing_lines'].relation_name %}
            {% for row in run_query('select line from ' ~ lines ~ ' order by section, line') %}
                {% do log(row.line, true) %}
            {% endfor %}
            {% do log('Results are in ' ~ run_query(file)[0].file, true) %}
        {% elif result.node.unique_id == 'model.tractwise.report' %}
            {% do log('The report is ' ~ run_query(file)[0].file, true) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
