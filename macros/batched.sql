{#- Builds a table a few states and one measure at a time, so that memory stays bounded. A batch is
    kept for as long as its query, the library and its share of each parent stay the same.
    With no `batch_by`, the whole table is one batch. While the model that `only_with` names is
    empty, there are none. -#}
{% materialization batched, adapter='duckdb' %}
    {%- set relation = this.incorporate(type='table') -%}
    {%- set meta = config.get('meta') -%}
    {%- set keys = meta.get('batch_by', []) -%}
    {%- set name = text(model.name) -%}
    {%- set definition = text(local_md5(sql)) -%}
    {%- set same_batch = keys | map('replace', 'measure', 'b.measure = t.measure')
        | map('replace', 'state', 'b.state = t.state') | join(' and ') or 'true' -%}
    {%- set needs = graph.nodes.get('model.tractwise.' ~ meta.get('only_with')) -%}
    {%- set is_idle = needs and not run_query('from ' ~ needs.relation_name ~ ' limit 1').rows -%}

    {% call statement('prepare') %}
        create table if not exists batches (
            model varchar, definition varchar, measure varchar, state varchar,
            fingerprint varchar, row_count bigint
        );
        create or replace temp table wanted as
        {%- if is_idle %} select * from batches where false
        {%- else %} {{ batch_fingerprints(keys, definition) }}
        {%- endif %};
    {% endcall %}
    {%- set kept = run_query(
        'select 1 from batches where model = ' ~ name ~ ' and definition = ' ~ definition
    ) -%}
    {% call statement('main') %}
        {% if not kept.rows or load_cached_relation(this) is none or should_full_refresh() %}
            delete from batches where model = {{ name }};
            {% if load_cached_relation(this) is not none %}
                drop {{ load_cached_relation(this).type }} {{ relation }};
            {% endif %}
            create table {{ relation }} as select * from ({{ sql }}) limit 0;
        {% endif %}
        create or replace temp table outdated as
        select * from batches
        where model = {{ name }} and fingerprint not in (select fingerprint from wanted);
        delete from {{ relation }} as t using outdated as b where {{ same_batch }};
        delete from batches where fingerprint in (select fingerprint from outdated);
    {% endcall %}
    {% do adapter.commit() %}

    {%- set runs = run_query(batch_runs(meta.get('batch_rows', 4000000))) -%}
    {%- set clock = namespace(told=modules.datetime.datetime.now()) -%}
    {% for run in runs %}
        {% call statement('batch') %}
            set variable measure = {{ text(run.measure) if 'measure' in keys else 'null' }};
            set variable first_state = {{ text(run.first_state) if 'state' in keys else 'null' }};
            set variable last_state = {{ text(run.last_state) if 'state' in keys else 'null' }};
            insert into {{ relation }} {{ sql }}
            ;
            insert into batches
            with t as (
                select {{ (keys + ['count(*) as row_count']) | join(', ') }}
                from {{ relation }}
                where {{ in_batch(keys) }}
                group by all
            )
            select
                {{ name }}, {{ definition }}, b.measure, b.state, b.fingerprint,
                coalesce(t.row_count, 0)
            from (select * from wanted where {{ in_batch(keys) }}) as b
            left join t on {{ same_batch }};
            reset variable measure;
            reset variable first_state;
            reset variable last_state;
        {% endcall %}
        {% do adapter.commit() %}
        {% if (modules.datetime.datetime.now() - clock.told).total_seconds() > 10 %}
            {% set clock.told = modules.datetime.datetime.now() %}
            {% do log('  ' ~ model.name ~ ': batch ' ~ loop.index ~ ' of ' ~ loop.length, true) %}
        {% endif %}
    {% endfor %}
    {{ run_hooks(post_hooks) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}


{#- Missing batches, as runs of consecutive states whose largest parent has about `rows` rows. -#}
{% macro batch_runs(rows) %}
    with numbered as (
        select
            measure,
            state,
            built,
            count(*) filter (built) over in_order as built_before,
            sum(row_count) over in_order // {{ rows }} as slice
        from (select *, fingerprint in (select fingerprint from batches) as built from wanted)
        window in_order as (partition by measure order by state)
    )
    select measure, min(state) as first_state, max(state) as last_state
    from numbered
    where not built
    group by measure, built_before, slice
    order by all
{% endmacro %}
