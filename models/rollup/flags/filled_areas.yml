unit_tests:
  - name: an_area_is_filled_in_only_for_measures_that_use_what_it_lacks
    model: filled_areas
    given:
      - input: ref('effects')
        rows: [{measure: slope, covariate: poverty}, {measure: risk, sex: male, education: college}]
      - input: ref('county_covariates')
        rows:
          - {county: "19001", covariate: poverty, filled: false}
          - {county: "19003", covariate: poverty, filled: true}
          - {county: "19005", covariate: rent, filled: true}
      - input: ref('stratum_covariates')
        rows: [{stratum: "19001000100", covariate: poverty, filled: true}]
      - input: ref('stratum_education')
        rows:
          - {stratum: "19001000100", sex: male, education: college, filled: false}
          - {stratum: "19001000200", sex: male, education: college, filled: true}
      - {input: ref('filled_shares'), rows: [{factor: income, stratum: "19001000300"}]}
      - input: ref('measure_factors')
        rows:
          - {measure: mix, factor: income, is_used: true}
          - {measure: slope, factor: income, is_used: false}
      - {input: ref('stratum_zctas'), rows: [{stratum: "19001000300", zcta: "50001"}]}
    expect:
      format: csv
      rows: |
        measure,level,geoid
        slope,county,19003
        slope,tract,19001000100
        risk,tract,19001000200
        mix,tract,19001000300
        mix,zcta,50001
