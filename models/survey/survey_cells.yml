unit_tests:
  - name: weights_are_pooled_then_rescaled
    description: In state 19 the pooled weights are 2, 3, 3 and 8, and their mean is 4.
    model: survey_cells
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,weight,age_from,age_to,sex,race,is_case,exclusion
          m,19,2011,8,18,18,female,white,true,
          m,19,2012,4,24,24,female,white,true,
          m,19,2012,4,25,25,female,white,true,
          m,19,2011,32,99,99,female,white,false,
          m,19,2012,500,25,25,female,white,true,no county
          m,20,,700,25,25,female,white,true,
      - input: ref('year_shares')
        format: csv
        rows: |
          measure,state,year,share
          m,19,2011,0.25
          m,19,2012,0.75
          m,20,,1
      - input: ref('answer_cells')
        format: csv
        rows: |
          cell,age_from,age_to,sex,race,share
          0,18,18,female,white,1
          0,24,24,female,white,1
          16,25,25,female,white,1
          192,99,99,female,white,1
    expect:
      format: csv
      rows: |
        state,year,cell,is_case,respondents,weight,squared_weight
        19,2011,0,true,1,0.5,0.25
        19,2012,0,true,1,0.75,0.5625
        19,2012,16,true,1,0.75,0.5625
        19,2011,192,false,1,2,4
        20,,16,true,1,1,1

  - name: a_coarse_answer_is_shared_out_and_still_weighs_as_one_record
    description: The weights 1 and 3 have a mean of 2, and a quarter of the second goes to cell 0.
    model: survey_cells
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,weight,age_from,age_to,sex,race,is_case
          m,19,1,18,24,female,white,false
          m,19,3,18,29,female,white,true
      - {input: ref('year_shares'), rows: [{measure: m, state: "19", share: 1}]}
      - input: ref('answer_cells')
        format: csv
        rows: |
          cell,age_from,age_to,sex,race,share
          0,18,24,female,white,1
          0,18,29,female,white,0.25
          16,18,29,female,white,0.75
    expect:
      format: csv
      rows: |
        cell,is_case,respondents,weight,squared_weight
        0,false,1,0.5,0.25
        0,true,0.25,0.375,0.5625
        16,true,0.75,1.125,1.6875
