unit_tests:
  - name: parts_share_a_zctas_weight_by_their_adults
    model: zcta_part_covariates
    given:
      - input: ref('stg_covariates')
        rows: [{covariate: x, kind: k, level: zcta, geoid: "50010", value: 7, weight: 100}]
      - {input: ref('covariate_sources'), rows: [{covariate: x, kind: k, chosen: true}]}
      - input: ref('population_units')
        rows:
          - {level: zcta_part, geoid: "1901550010", population: 1}
          - {level: zcta_part, geoid: "1916950010", population: 3}
    expect: {rows: [{value: 7, weight: 25}, {value: 7, weight: 75}]}
