seeds:
  - name: cells
    description: The 208 cells, 13 ages by 2 sexes by 8 race groups, numbered from 0 in that order.
    config:
      column_types: {cell: utinyint, age_group: utinyint, age_from: smallint, age_to: smallint}
  - name: standard_population
    description: The 2000 US standard population from age 18, by single year (NCI SEER).
    config:
      column_types: {age_from: smallint, age_to: smallint, population: bigint}
  - name: built_in_measures
    description: >
      The measures that a study can name without defining them. `among` narrows the universe beyond
      age and sex. `widest_ages` bounds a study's `ages` where the answers stop at some ages.
      `places_id` is PLACES' MeasureId. Where it is set, `category` and `short_name` are PLACES' too.
      `lowest_rate` and `highest_rate` are judged bounds, well beyond the states' published rates.
    config:
      column_types: {ages: varchar, sex: varchar, widest_ages: varchar}
  - name: built_in_questions
    description: >
      Who is a case and who answered, for each built-in measure and run of survey years. `change`
      says how the meaning differs from that of the years before. In a conditional universe, `among` is
      who meets the condition and `among_asked` is who said whether they do.
    config:
      quote_columns: true
  - name: survey_variables
    description: >
      The BRFSS columns that every study reads, and the years that use each name. One that `is_spare`
      serves only in a file with no other for its item.
  - name: county_names
    description: >
      The Census Bureau's name for each county of 2010 or of 2023: the later one where they differ.
    config:
      column_types: {county: varchar, name: varchar}
  - name: european_standard
    description: >
      Adults in the 1976 European standard million (NCI SEER). Ages 18-24 hold two fifths of 15-19.
