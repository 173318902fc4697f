models:
  - name: study_measures
    description: One row for each measure of study.yml, with its universe, questions and settings.
    columns:
      - name: measure
        data_tests: [unique]
  - name: input_tables
    description: >
      Reads every input file into Parquet under the working folder, and lists the results: one row
      for each file and kind of table. Rows with no `role` are empty tables that fix the columns.
    config:
      post_hook: ["{{ stop_on_input_error() }}", "{{ source_views() }}"]
  - name: fitted
    description: Fits each measure. One row for each fit, with the path of its draws.
    config:
      post_hook: "{{ stop_on_input_error() }}"
  - name: training_rates
    description: >
      Fits each measure without each fold, by the Laplace engine. One row for each such fit and
      county or state. Empty unless the study sets `cross_validation`.
    config:
      post_hook: "{{ stop_on_input_error() }}"
  - name: build_facts
    description: What only Python knows of this build, such as package versions. One row.
  - name: merged_boundaries
    description: Joins each area's shapes into one. One row for each area that has any.
