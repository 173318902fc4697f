models:
  - name: file_levels
    description: One row for each file of areas, level that it lists and level that it gives.
  - name: file_facts
    description: The rows of `account` for each input file, from its reader and from its totals.
  - name: survey_facts
    description: The rows of `account` on all survey files together. Small counts are withheld.
  - name: measure_facts
    description: The rows of `account` for each measure. Its rate is among the study's states.
