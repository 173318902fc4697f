models:
  - name: folds
    description: >
      One row for each measure, record in its universe and way of holding out: `records`, and
      `counties` or else `states`. A record with no county has no county fold, so it always trains.
      Empty unless the study sets `cross_validation`.
  - name: training_cells
    description: The columns of `survey_cells` for each fold, from the records outside that fold.
  - name: held_out_rates
    description: The weighted rate of each fold's own records, in each county and state.
  - name: compared_rates
    description: >
      One row for each pair of a modelled and a direct rate in a comparison. `fold` is 0 in sample.
      Partly covered areas, and counties with under 50 records in the whole survey, are left out.
  - name: agreement
    description: The statistics of each measure, level and comparison that has a pair.
  - name: crude_rates
    description: Each area's crude rate without its draws, so that a change is cheap to detect.
  - name: level_summaries
    description: The spread of crude rates over the areas of each measure and level.
