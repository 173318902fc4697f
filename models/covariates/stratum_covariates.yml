unit_tests:
  - name: a_tract_is_filled_only_if_other_tracts_have_values
    model: stratum_covariates
    given:
      - {input: ref('area_covariates'), rows: []}
      - {input: ref('population_units'), rows: [{county: "19001", stratum: "19001000100"}]}
      - input: ref('covariate_sources')
        rows:
          - {covariate: poverty, digits: 11, chosen: true}
          - {covariate: income, digits: 5, chosen: true}
      - input: ref('county_covariates')
        rows:
          - {county: "19001", covariate: poverty, value: 0.1, filled: false}
          - {county: "19001", covariate: income, value: 9, filled: false}
    expect:
      rows:
        - {covariate: poverty, value: 0.1, filled: true}
        - {covariate: income, value: 9, filled: false}
