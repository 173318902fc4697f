{#- Released macros that the build no longer uses, for queries of the table `batches`. -#}

{#- A large view is replaced by its own parents, whose digests are known without a scan. -#}
{% macro digested_parents(node) %}
    {%- set parents = [] %}
    {%- for id in node.depends_on.nodes %}
        {%- set parent = graph.nodes[id] %}
        {%- set through = parent.config.meta.get('digest_of_parents') %}
        {%- do parents.extend(digested_parents(parent) if through else [id]) %}
    {%- endfor %}
    {{- return(parents) }}
{% endmacro %}


{#- One row for each batch that the parents call for, with a digest of all that it rests on. -#}
{% macro batch_fingerprints(keys, definition) %}
    {%- set parents = digested_parents(model) | unique | list %}
    {#- One query for all the parents, since dbt spends milliseconds on each. #}
    {%- set described %}
        {%- for id in parents %}
        {{ 'union all' if not loop.first }}
        select '{{ id }}.' || column_name from (describe {{ graph.nodes[id].relation_name }})
        where column_name in ('measure', 'state')
        {%- endfor %}
    {%- endset %}
    {%- set columns = run_query(described).columns[0].values() if keys else [] %}
    with shares as (
        {%- for id in parents %}
            {%- set parent = graph.nodes[id] %}
            {%- set batched = parent.config.materialized == 'batched' %}
            {{ 'union all' if not loop.first }}
            select
                '{{ parent.name }}' as parent,
                {%- for key in ['measure', 'state'] %}
                    {%- set is_keyed = key in keys and id ~ '.' ~ key in columns %}
                    {{ key if is_keyed else 'null' }}::varchar as {{ key }},
                {%- endfor %}
                {%- if batched %}
                    sum(hash(fingerprint)) as digest, sum(row_count) as row_count
                    from batches where model = '{{ parent.name }}'
                {%- elif parent.config.meta.get('cached_kind') %}
                    -- The files' keys stand for a view of them, which would be slow to scan.
                    sum(hash(key)) as digest, sum(row_count) as row_count
                    from (
                        select key, unnest(states, recursive := true)
                        from {{ graph.nodes['model.tractwise.input_tables'].relation_name }}
                        where kind = '{{ parent.config.meta.cached_kind }}'
                    )
                {%- else %}
                    sum(hash(hash(parent_row))) as digest, count(*) as row_count
                    from {{ parent.relation_name }} as parent_row
                {%- endif %}
            group by all
        {%- endfor %}
    )
    select
        measures.measure,
        states.state,
        md5(concat_ws(
            '|', {{ definition }}, {{ text(model.name) }}, library_version(), measures.measure,
            states.state,
            string_agg(shares.parent || shares.digest order by shares.parent, shares.digest)
        )) as fingerprint,
        coalesce(max(shares.row_count) filter (shares.state is not null), 0) as row_count
    from
        {%- for key in ['measure', 'state'] %}
            {{ 'cross join' if not loop.first }}
            {%- if key in keys %}
                (select distinct {{ key }} from shares where {{ key }} is not null)
            {%- else %}
                (select null::varchar as {{ key }})
            {%- endif %} as {{ key }}s
        {%- endfor %}
    left join shares
        on
            (shares.measure is null or shares.measure = measures.measure)
            and (shares.state is null or shares.state = states.state)
    group by measures.measure, states.state
{% endmacro %}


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
