unit_tests:
  - name: a_fold_of_counties_has_a_pooled_rate_and_no_state
    description: The case weighs 4 / 4 and the other 3 x 4 / 4.
    model: held_out_rates
    given:
      - input: ref('folds')
        format: csv
        rows: |
          measure,held_out,fold,state,county,year,weight,is_case
          m,counties,1,19,19001,2011,4,true
          m,counties,1,19,19001,2012,4,false
      - input: ref('year_shares')
        rows:
          - {measure: m, state: "19", year: 2011, share: 0.25}
          - {measure: m, state: "19", year: 2012, share: 0.75}
    expect: {rows: [{level: county, respondents: 2, estimate: 0.25}]}
