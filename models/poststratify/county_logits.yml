unit_tests:
  - name: counties_add_state_county_and_covariates
    model: county_logits
    given:
      - input: ref('county_cells')
        rows:
          - {state: "19", county: "19001", cell: 0}
          - {state: "19", county: "19001", cell: 1}
          - {state: "20", county: "20", cell: 0}
      - input: ref('county_covariates')
        rows:
          - {county: "19001", covariate: poverty, value: 0.25}
          - {county: "19001", covariate: unused, value: 9}
          - {county: "20", covariate: poverty, value: 0.5}
      - input: ref('effects')
        rows:
          - {measure: m, parameter: a, term: state, geoid: "19", draws: "[10, 20]"}
          - {measure: m, parameter: b, term: state, geoid: "20", draws: "[30, 40]"}
          - {measure: m, parameter: c, term: county, geoid: "19001", draws: "[100, 200]"}
          - {measure: m, parameter: d, term: covariate, covariate: poverty, draws: "[4, 8]"}
    expect:
      rows:
        - {county: "19001", logits: "[111, 222]"}
        - {county: "20", logits: "[32, 44]"}
