tractwise:
  target: local
  outputs:
    local:
      type: duckdb
      # dbt reads this as an address, so the plugin puts back a folder's # and ?.
      path: >-
        {{ var('results', var('study', '.') ~ '/results') | replace('#', '_') | replace('?', '_')
        }}/work/build.duckdb
      threads: 1  # one model at a time: DuckDB and the samplers use the cores themselves
      keep_open: true
      plugins:
        - module: tractwise.warehouse.plugin
          config:
            study: "{{ var('study', '') }}"
            results: "{{ var('results', var('study', '.') ~ '/results') }}"
