unit_tests:
  - name: a_state_with_no_respondents_withholds_as_the_median_state_does
    model: unknown_shares
    given:
      - {input: ref('area_shares'), rows: [{factor: income, state: "31"}]}
      - input: ref('survey_levels')
        format: csv
        rows: |
          factor,state,cut,unknown_share
          income,19,1,0.125
          income,19,2,0.125
          income,20,1,0.25
    expect:
      format: csv
      rows: |
        state,unknown_share
        19,0.125
        20,0.25
        31,0.1875
