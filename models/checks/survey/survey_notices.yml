unit_tests:
  - name: pooling_across_2011_is_told
    model: survey_notices
    given:
      - input: ref('respondents')
        rows: [{year: 2010, is_weighted: true}, {year: 2011, is_weighted: true}]
      - &no_coverage {input: ref('coverage'), rows: []}
      - &no_cells {input: ref('county_cells'), rows: []}
      - &good_weights {input: ref('weight_notices'), rows: []}
      - &enough_data {input: ref('thin_data'), rows: []}
      - {input: "source('files', 'survey_notes')", rows: []}
    expect:
      rows:
        - message: >-
            The survey years run from 2010 to 2011. In 2011 BRFSS added cell phones and changed its
            weighting, so pooled rates mix two methods, and a change across that year is no trend.

  - name: later_years_pool_with_only_the_readers_notes
    model: survey_notices
    given:
      - input: ref('respondents')
        rows: [{year: 2011, is_weighted: true}, {year: 2024, is_weighted: true}]
      - *no_coverage
      - *no_cells
      - *good_weights
      - *enough_data
      - {input: "source('files', 'survey_notes')", rows: [{file: a.csv, note: has no column WT.}]}
    expect: {rows: [{message: a.csv has no column WT.}]}
