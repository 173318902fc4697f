unit_tests:
  - name: weights_are_pooled_then_rescaled
    description: In state 19 the pooled weights are 2, 3, 3 and 8, and their mean is 4.
    model: survey_cells
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,weight,age_from,sex,race,is_case,exclusion
          m,19,2011,8,18,female,white,true,
          m,19,2012,4,24,female,white,true,
          m,19,2012,4,25,female,white,true,
          m,19,2011,32,99,female,white,false,
          m,19,2012,500,25,female,white,true,no county
          m,20,,700,25,female,white,true,
      - input: ref('year_shares')
        format: csv
        rows: |
          measure,state,year,share
          m,19,2011,0.25
          m,19,2012,0.75
          m,20,,1
      - input: ref('cells')
        format: csv
        rows: |
          cell,age_group,sex,race
          0,0,female,white
          16,1,female,white
          192,12,female,white
    expect:
      format: csv
      rows: |
        state,year,cell,is_case,respondents,weight,squared_weight
        19,2011,0,true,1,0.5,0.25
        19,2012,0,true,1,0.75,0.5625
        19,2012,16,true,1,0.75,0.5625
        19,2011,192,false,1,2,4
        20,,16,true,1,1,1
