name: tractwise
profile: tractwise
require-dbt-version: [">=1.11.0", "<2.0.0"]  # the plugin and Python models need dbt-duckdb

model-paths: [models, python_models]
test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

on-run-end:
  - "{{ alias_views(results) }}"
  - "{{ publish_at_end(results) }}"
  - "{{ closing_message(results) }}"

seeds:
  +full_refresh: true  # a working file may hold an earlier release's, with other columns

models:
  tractwise:
    +materialized: table  # Python models, and a user's own
    contributions: &batched {+materialized: batched}
    covariates: *batched
    direct: *batched
    fit: *batched
    geography: *batched
    population: *batched
    poststratify: *batched
    publish: *batched
    rollup: *batched
    staging: *batched
    validation: *batched
    years: *batched
    survey:
      +materialized: batched
      +tags: input_check
    checks:
      +materialized: batched
      # `tractwise check` builds the tagged models and their parents, so `after_fit` has no tag.
      account: &input_check {+tags: input_check}
      covariates: *input_check
      fit: *input_check
      geography: *input_check
      population: *input_check
      survey: *input_check
      years: *input_check
      +post-hook: "{{ stop_on_problem(this) if this.name.endswith('_problems') }}"
    results:
      +materialized: kept_view
      +tags: publish
      +contract:
        enforced: true
      # These are limited to the study's `levels`, and copied a measure at a time.
      estimates: &by_level
        +meta: {by_level: true, digest_of_parents: true}
      subgroup_estimates: *by_level
      area_draws: *by_level
      distributions: *by_level
      yearly_estimates: *by_level
      yearly_draws: *by_level
      contributions: *by_level
      area_parents: *by_level
      parameters: &large
        +meta: {digest_of_parents: true}
      parameter_draws: *large
