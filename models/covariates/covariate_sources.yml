unit_tests:
  - name: the_finest_source_is_the_only_one_used
    model: covariate_sources
    given:
      - input: ref('population_units')
        rows: [{state: "19", county: "19001", stratum: "19001000100"}]
      - input: ref('stg_covariates')
        format: csv
        rows: |
          level,geoid,covariate,kind
          county,19001,poverty,C17002
          tract,19001000100,poverty,plain
          county,39001,income,plain
    expect:
      rows:
        - {covariate: poverty, kind: C17002, chosen: false}
        - {covariate: poverty, kind: plain, chosen: true}
        - {covariate: income, kind: plain, chosen: false}
