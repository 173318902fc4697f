name: tractwise
profile: tractwise
require-dbt-version: ">=1.11.0"

model-paths: [models, python_models]
test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

on-run-end:
  - "{{ closing_message(results) }}"

seeds:
  +full_refresh: true  # a working file may hold an earlier release's, with other columns

models:
  tractwise:
    +materialized: table
    raw:
      +materialized: view
    survey:
      +tags: input_check
    checks:
      +tags: input_check
      +post-hook: "{{ stop_on_problem(this) if this.name.endswith('_problems') }}"
    results:
      +materialized: view
      +persist_docs:
        relation: true
        columns: true
      +contract:
        enforced: true
