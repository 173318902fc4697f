macros:
  - name: aliases
    description: The table of old model names. Add a row when a released model is renamed or merged.
  - name: stand_in
    description: A relation or a subquery with an old model's rows. Give a subquery a name with `as`.
    arguments: [{name: alias, type: any, description: A value of `aliases`.}]
  - name: ref
    description: >
      dbt's `ref`, which also takes the names in `aliases`. dbt looks up names without it in
      `--select`, in a unit test's `given` and in a Python model, so those need the new names.
  - name: alias_views
    description: >
      SQL that makes each old name a view of its stand-in, in place of any stale table. Every
      stand-in must be built first.
    arguments: [{name: results, type: "list[any]", description: dbt's results for the run.}]
