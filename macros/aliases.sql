{#- Each released model that is gone, and what stands in for it: a `model`, a `source`, a source
    `recoded` to the population's codes, or a `query` `of` some models. -#}
{% macro aliases() %}
    {{ return({
        'answers': {
            'of': ['given_answers'],
            'query': 'select measure, case_sql, file, record, is_case, onset from {}',
        },
        'comparisons': {'of': ['validation'], 'query': 'select measure, level, comparison from {}'},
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
        'state_parts': {
            'of': ['rolled_rates', 'crossing_rates', 'large_rates', 'tract_draws'],
            'query': "select part.* replace (
                    coalesce(whole.population, part.population) as population,
                    list_transform(part_draws, lambda x: x * part.population / whole.population)
                        as part_draws
                ) from {} as part left join {} as whole using (measure, level, geoid, dimension, subgroup)
                union all by name
                select * exclude (draws, population_draws), geoid[:2] as state, false as is_part
                from {} where level = 'tract' and dimension != 'crude'
                union all by name
                select * exclude (adjusted) rename (stratum as geoid), 'tract' as level, 'crude' as dimension,
                    '' as subgroup, false as is_part
                from {} where len(stratum) = 11",
        },
        'state_pieces': {
            'of': ['pieces', 'area_cells'],
            'query': 'with gathered as (
                    select * exclude (cell, population),
                        list(struct_pack(cell, population) order by cell) as cells
                    from {} group by all
                ), parts as (
                    select state, level, geoid,
                        list(struct_pack(county, stratum, cells) order by stratum) as pieces
                    from gathered group by all
                )
                select state, list(struct_pack(
                    level, geoid, pieces, cells := coalesce(cells, pieces[1].cells)
                ) order by level, geoid) as areas
                from parts left join {} using (level, geoid) group by state',
        },
    }) }}
{% endmacro %}


{% macro stand_in(alias) -%}
    {%- if alias.source -%}
        {{ cached_tables(alias.source) }}
    {%- elif alias.recoded -%}
        ({{ in_population_codes(alias.recoded) }})
    {%- elif alias.query -%}
        {%- set relations = [] -%}
        {%- for name in alias.of %}{% do relations.append(builtins.ref(name)) %}{% endfor -%}
        ({{ alias.query.format(*relations) }})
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


{#- Given a run's `results`, it waits for a whole build. An old name that some model now has is
    left to it. -#}
{% macro alias_views(results=none) %}
    {%- do return('') if execute and results is not none and not was_built('publish', results) %}
    {%- set query = "select table_name from duckdb_tables() where schema_name = 'main'" %}
    {%- set tables = run_query(query).columns[0].values() if execute else [] %}
    {%- set taken = graph.nodes.values() | map(attribute='alias') | list if execute else [] %}
    {%- for name, alias in aliases().items() if name not in taken %}
        {% if name in tables %} drop table main.{{ name }}; {% endif %}
        create or replace view main.{{ name }} as select * from {{ stand_in(alias) }};
    {%- endfor %}
{% endmacro %}
