{% macro closing_message(results) %}
    {% if was_built('publish', results) %}
        {% set lines = graph.nodes['model.tractwise.closing_lines'].relation_name %}
        {% for row in run_query('select line from ' ~ lines ~ ' order by section, line') %}
            {% do log(row.line, true) %}
        {% endfor %}
    {% endif %}
    {% for name, words in [('publish', 'Results are in '), ('report', 'The report is ')] %}
        {% if was_built(name, results) %}
            {% set table = graph.nodes['model.tractwise.' ~ name].relation_name %}
            {% do log(words ~ run_query('select file from ' ~ table)[0].file, true) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
