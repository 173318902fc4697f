models:
  - name: income_problems
    description: Income tables that contradict themselves, or that are of other places.
  - name: centre_problems
    description: >
      Tables that cover only part of a county or state, so that an area's estimate would depend on
      which others are in the study; and a `socioeconomic` setting that the files cannot meet.
