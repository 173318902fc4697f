unit_tests:
  - name: an_area_that_lacks_a_median_or_poverty_goes_by_the_other
    description: The cut is the median, so half lie below it. A null must not become a bound.
    model: implied_shares
    given:
      - {input: ref('stg_acs'), rows: []}
      - {input: ref('factor_levels'), rows: [{rank: 1, under_dollars: 15000}]}
      - input: ref('covariate_sources')
        rows:
          - {covariate: poverty, kind: tract, chosen: true}
          - {covariate: median_income, kind: tract, chosen: true}
      - input: ref('stg_covariates')
        format: csv
        rows: |
          kind,level,geoid,covariate,value
          tract,tract,19001000100,median_income,15000
          tract,tract,19001000200,poverty,0.25
    expect: {rows: [{geoid: "19001000100", share: 0.5}, {geoid: "19001000200", share: 0.25}]}
