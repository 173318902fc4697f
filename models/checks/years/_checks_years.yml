models:
  - name: setting_problems
    description: Stops the build if the survey cannot serve `by_year` or `benchmark`.
  - name: year_notices
    description: What `by_year` and `benchmark` assume, where they do not apply, and the breaks.
