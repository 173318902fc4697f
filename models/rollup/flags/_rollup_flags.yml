models:
  - name: area_respondents
    description: >
      Records used, for each measure, countable area and subgroup (empty for everyone). An area with
      none has no row. Records with no county count only in their state and the total.
  - name: filled_areas
    description: >
      One row for each measure and county, tract or ZCTA that takes a covariate, education or income
      from the area around it, where the measure's model uses that.
  - name: area_flags
    description: >
      One row for each measure and area from the tract up, with the flags that do not depend on the
      rate.
  - name: flagged_rates
    description: >
      One row for each measure, area and crude or subgroup rate, with names and flags. A block or
      block group takes its tract's flags. `respondents` is null where it cannot be known.
  - name: closing_lines
    description: The build's closing message, one row a line, to be sorted by `section`.
  - name: flag_counts
    description: How many of each measure's areas of each level have each set of flags.
