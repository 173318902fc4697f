models:
  - name: survey_items
    description: The columns that each survey file gives for each item, such as the county.
  - name: misplaced_records
    description: >
      Survey files whose counties are no FIPS codes, or whose years are unknown where that matters.
  - name: placing_problems
    description: The rows of `misplaced_records` that the study does not allow. One stops the build.
  - name: excess_problems
    description: The grave rows of `excesses`, unless the study allows them. One stops the build.
  - name: unlikely_rates
    description: Built-in measures whose rate in a file and year is far outside any state's.
  - name: lost_groups
    description: Ages, years and large parts of the survey that a measure has no use of.
  - name: match_notices
    description: Where the survey and the population disagree, in total, mix or year.
