unit_tests:
  - name: a_table_of_one_county_is_set_beside_that_countys_respondents
    description: Half of its people did not say, and a quarter of the rest have a low income.
    model: survey_levels
    given:
      - {input: ref('survey_frames'), rows: []}
      - input: ref('table_reach')
        rows: [{subject: income, is_factor: true, geoid: "19001", is_whole: true}]
      - input: ref('survey_kinds')
        format: csv
        rows: |
          state,county,income,income_rank,respondents,weight,squared_weight
          19,19001,0-14999,1,30,40,40
          19,19001,75000+,5,60,120,120
          19,19001,unknown,6,10,160,160
          19,19003,0-14999,1,500,500,500
    expect:
      format: csv
      rows: |
        factor,centre,cut,share,unknown_share
        income,counties,1,0.25,0.5
        income,counties,2,0.25,0.5
        income,counties,3,0.25,0.5
        income,counties,4,0.25,0.5
