unit_tests:
  - name: poverty_as_a_percentage_stops_the_build
    model: covariate_problems
    given:
      - {input: ref('covariate_sources'), rows: []}
      - {input: ref('stg_covariates'), rows: [{covariate: poverty, geoid: "19001", value: 12.5}]}
    expect:
      rows:
        - cause: Poverty is 12.5 in area 19001, outside 0 to 1.

  - name: a_covariate_that_matches_no_area_stops_the_build
    model: covariate_problems
    given:
      - {input: ref('stg_covariates'), rows: []}
      - input: ref('covariate_sources')
        rows: [{covariate: income, first_geoid: "39001", chosen: false}]
    expect:
      rows:
        - cause: No area with a value of income is in the population files (its first is 39001).
