unit_tests:
  - name: each_year_that_asked_counts_by_its_share
    model: pooled_responses
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,weight
          m,19,2011,8
          m,19,2012,8
          m,19,,2
      - input: ref('year_shares')
        rows:
          - {measure: m, state: "19", year: 2011, share: 0.25}
          - {measure: m, state: "19", share: 0.75}
    expect: {rows: [{year: 2011, weight: 2}, {year: null, weight: 1.5}]}
