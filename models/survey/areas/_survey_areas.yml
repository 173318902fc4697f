models:
  - name: metro_states
    description: >
      One row for each metro of a SMART file, which names no state. Its respondents count in the
      study's state with most of its people, or else in one that its name or the crosswalk gives.
  - name: answer_areas
    description: >
      One row for each `area_key` of `respondents` and level of `survey_areas`. If the code
      `is_linked` to an area of the population, `geoid` is that area's.
  - name: area_links
    description: >
      One row for each area of a linked level and stratum in it. `share` is of the stratum's people
      and `area_share` of the area's. `covered` is about how much of the area the study holds.
  - name: survey_frames
    description: >
      One row for each state of which the survey covers only some `counties`: those of a SMART
      file's metros, or those that `survey_columns` works out if they hold under 80% of its adults.
      `is_study` is true if they are just the counties of the study.
