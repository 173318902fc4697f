unit_tests:
  - name: the_wider_spread_sets_the_scale
    description: The counties' SD is 1, and the tracts' 2.
    model: fit_covariates
    given:
      - input: ref('county_covariates')
        rows: [{county: "19001", covariate: x, value: 1}, {county: "19003", covariate: x, value: 3}]
      - {input: ref('state_covariates'), rows: []}
      - input: ref('stratum_covariates')
        rows: [{covariate: x, value: 0}, {covariate: x, value: 4}]
    expect: {rows: [{value: 1, sd: 2}, {value: 3, sd: 2}]}
