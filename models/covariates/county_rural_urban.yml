unit_tests:
  - name: a_county_without_a_code_takes_the_commonest_never_the_mean
    model: county_rural_urban
    given:
      - {input: ref('covariate_problems'), rows: []}
      - {input: ref('covariate_sources'), rows: [{covariate: rural_urban, kind: RUCC, chosen: true}]}
      - input: ref('population_units')
        rows: [{county: "19009"}, {county: "20009"}, {county: "39001"}]
      - input: ref('stg_covariates')
        format: csv
        rows: |
          geoid,covariate,kind,value
          19001,rural_urban,RUCC,9
          19003,rural_urban,RUCC,2
          20001,rural_urban,RUCC,9
    expect:
      rows:
        - {county: "19001", value: 9, filled: false}
        - {county: "19003", value: 2, filled: false}
        - {county: "20001", value: 9, filled: false}
        - {county: "19009", value: 2, filled: true}
        - {county: "20009", value: 9, filled: true}
        - {county: "39001", value: 9, filled: true}
