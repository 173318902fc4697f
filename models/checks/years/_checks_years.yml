models:
  - name: setting_problems
    description: Stops the build if the survey cannot serve `by_year` or `benchmark`.
  - name: year_notices
    description: What `by_year` assumes, where it does not apply, and the breaks.
