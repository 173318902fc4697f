models:
  - name: fit_notices
    description: One row for each thing to tell of a measure's fits, or of the demo. `check` skips it.
