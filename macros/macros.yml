macros:
  - name: materialization_batched_duckdb
    description: >
      Builds a table, whole or a few states and measures at a time, and keeps each batch until its
      query or its parents change. Its `meta` is set out in the manual's page on the architecture.
  - name: materialization_kept_view_duckdb
    description: Makes a view, unless it stands already with the same query and parents.
  - name: materialization_test_duckdb
    description: Runs a test with `meta.kept` on the batches that have not passed it.
  - name: keep
    description: Has the plugin do one step for the node that is running, and gives its answer.
    arguments:
      - {name: step, type: string, description: "`table`, `view`, `failures` or `is_defined`."}
      - {name: sql, type: string, description: The node's query.}
      - {name: relation, type: relation, description: "The node's relation, if it has one."}
  - name: keep_relation
    description: Checks a model's contract, and builds what has changed between its hooks.
    arguments: [{name: kind, type: string, description: "`table` or `view`."}]
  - name: end_hooks
    description: Commits what hooks have done.
  - name: digested_parents
    description: The ids of the models whose content decides whether a node's batches are kept.
    arguments:
      - {name: node, type: any, description: The node.}
  - name: batch_fingerprints
    description: A query with one row for each batch wanted, and a digest of all that it rests on.
    arguments:
      - {name: keys, type: "list[string]", description: "`measure`, `state` or both."}
      - {name: definition, type: string, description: The quoted digest of the model's SQL.}
  - name: batch_runs
    description: A query for the batches still to build, as runs of consecutive states.
    arguments:
      - {name: rows, type: integer, description: About how many parent rows a run may read.}
  - name: in_batch
    description: True for the rows of the batch being built, and for all rows outside a batch.
    arguments:
      - {name: keys, type: "list[string]", description: "`measure`, `state` or both."}
  - name: batch_of
    description: A model's rows in the batch being built, by the keys that follow, such as `'state'`.
    arguments: [{name: relation, type: relation, description: The model.}]
  - name: cached_tables
    description: The source of one kind of table, or the Parquet files that another model lists.
    arguments:
      - {name: kind, type: string, description: "The kind of table, such as `survey`."}
      - {name: listing, type: string, description: The model that lists kinds and paths.}
  - name: only_after_tests
    description: A hook that stops a run from publishing if it leaves out a test or a tagged model.
  - name: tagged_by_user
    description: The ids of the nodes with the tag `publish` that the model `publish` does not wait for.
  - name: was_built
    description: Whether this run built one of our models.
    arguments:
      - {name: name, type: string, description: The model.}
      - {name: results, type: "list[any]", description: dbt's results for the run.}
  - name: write_out
    description: Has the plugin write one file, and gives SQL that raises its error, if it has one.
    arguments:
      - {name: file, type: string, description: "`publish` for the results, or `report`."}
      - {name: results, type: "list[any]", description: "dbt's results, if the run has ended."}
  - name: publish_at_end
    description: Publishes at the end of a run in which nothing failed, if the user tagged a model.
    arguments:
      - {name: results, type: "list[any]", description: dbt's results for the run.}
  - name: closing_message
    description: Prints the overall rates, flags and notices if this run published results.
    arguments:
      - {name: results, type: "list[any]", description: dbt's results for the run.}
  - name: stop_on_problem
    description: A hook that stops the build with the first problem's message, if there is one.
    arguments:
      - {name: problems, type: relation, description: "A table of `file`, `cause` and `fix`."}
  - name: stop_on_input_error
    description: A hook that raises, without a traceback, the error left by a Python model.
  - name: sum_draws
    description: An aggregate that adds lists of draws position by position.
    arguments:
      - {name: draws, type: string, description: The list.}
      - {name: order_by, type: string, description: An order that fixes the sum's last digits.}
  - name: mean_draws
    description: An aggregate that takes the weighted mean of lists of draws, position by position.
    arguments:
      - {name: draws, type: string, description: The list.}
      - {name: weight, type: string, description: "Its weight, such as its people."}
      - {name: order_by, type: string, description: An order that fixes the sum's last digits.}
  - name: summarise
    description: The columns `estimate`, `se`, `ci_lower` and `ci_upper` (95%) of a list of draws.
    arguments:
      - {name: draws, type: string, description: The list.}
  - name: spread
    description: The standard error and 95% interval of a list of draws.
    arguments:
      - {name: draws, type: string, description: The list.}
  - name: held_cells
    description: A query with each measure's cells as one value, `held`, for a compiled function.
    arguments:
      - {name: measures, type: string, description: A condition on `prediction_settings`.}
  - name: exact
    description: Rounds to a multiple of 2^-20, so that a sum does not depend on the order of rows.
    arguments:
      - {name: value, type: string, description: The number.}
  - name: first_number
    description: The first of some survey columns that holds a number.
    arguments:
      - {name: columns, type: "list[string]", description: "Their names, the preferred first."}
  - name: text
    description: A value as a quoted SQL string.
    arguments:
      - {name: value, type: any, description: The value.}
  - name: differs
    description: True if two counts of people are apart by more than rounding, or either is null.
    arguments:
      - {name: one, type: string, description: The count to check.}
      - {name: other, type: string, description: What it should be.}
      - {name: relative, type: float, description: "The share of `other` allowed, beyond 0.001."}
  - name: is_interval
    description: True if both ends are present, in order, and from 0 to 1.
    arguments:
      - {name: lower, type: string, description: The lower end.}
      - {name: upper, type: string, description: The upper end.}
  - name: is_sound_rate
    description: >
      True for a row of `estimates` or `subgroup_estimates` that is complete, is in range, and has
      cases equal to its population times its rate.
  - name: count_left_out
    description: The columns `records` and `weight` of a group of left-out records.
  - name: put_to_records
    description: One row for each measure and record that answered a question, with the answer.
    arguments:
      - {name: asked, type: string, description: The column of `questions` for who answered.}
      - {name: case, type: string, description: The column for who is a case.}
      - {name: onset, type: string, description: The column for the age at onset.}
  - name: age_label
    description: "A range of ages as text, such as `18-44` or `65+`."
    arguments:
      - {name: age_from, type: string, description: SQL for the youngest age.}
      - {name: age_to, type: string, description: SQL for the oldest.}
  - name: growth_factors
    description: By what factor each county's cell grows, for each `year` of `changes`.
  - name: gather_areas
    description: One row for each state, with its tracts and the areas that reach into it as lists.
    arguments: [{name: keys, type: string, description: "Further keys, each with a comma."}]
  - name: linked_effects
    description: >
      One row for each measure, state and year, listing the survey's own areas with their effects and
      strata. `trust` is the share of an effect's prior variance that the survey has removed.
    arguments: [{name: suffix, type: string, description: "What follows the level in the term."}]
  - name: shown_effects
    description: The effects, but for those of the survey's own areas with few respondents.
  - name: placed_in_areas
    description: Repeats each row for every area that its respondents are known to live in.
    arguments: [{name: rows, type: string, description: "With `state`, `county` and `area_key`."}]
  - name: row_flags
    description: The flags that follow from a rate's own size and error, for `concat_ws`.
    arguments: [{name: rates, type: string, description: The table of rates.}]
  - name: at_most_one
    description: Every column, with rates that rounding took just over 1 set to 1.
  - name: benchmark_sources
    description: For each measure with `benchmark` and state that can be matched, which direct rate.
