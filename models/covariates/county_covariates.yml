unit_tests:
  - name: a_county_without_a_value_takes_its_states_or_the_overall_mean
    model: county_covariates
    given:
      - {input: ref('covariate_sources'), rows: [{covariate: poverty, digits: 5, chosen: true}]}
      - {input: ref('population_units'), rows: [{county: "19003"}, {county: "39001"}]}
      - {input: ref('county_rural_urban'), rows: []}
      - input: ref('area_covariates')
        rows:
          - {covariate: poverty, geoid: "19001", value: 0.1}
          - {covariate: poverty, geoid: "19", value: 0.2}
          - {covariate: poverty, geoid: total, value: 0.3}
    expect:
      rows:
        - {county: "19001", value: 0.1, filled: false}
        - {county: "19003", value: 0.2, filled: true}
        - {county: "39001", value: 0.3, filled: true}
