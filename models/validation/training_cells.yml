unit_tests:
  - name: a_held_out_state_is_absent_from_its_fit
    description: Two states and two folds, so each state's records make up one fold.
    model: training_cells
    given:
      - input: ref('folds')
        format: csv
        rows: |
          measure,held_out,fold,state,weight,age_from,age_to,sex,race,is_case
          m,states,1,19,1,18,18,female,white,true
          m,states,1,19,1,18,18,female,white,true
          m,states,2,20,1,18,18,female,white,true
      - input: ref('year_shares')
        rows: [{measure: m, state: "19", share: 1}, {measure: m, state: "20", share: 1}]
      - input: ref('answer_cells')
        rows: [{cell: 0, age_from: 18, age_to: 18, sex: female, race: white, share: 1}]
    expect: {rows: [{fold: 1, state: "20", respondents: 1}, {fold: 2, state: "19", respondents: 2}]}
