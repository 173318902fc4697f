unit_tests:
  - name: block_groups_are_averaged_upward_by_their_totals
    model: area_covariates
    given:
      - {input: ref('zcta_part_covariates'), rows: []}
      - {input: ref('covariate_problems'), rows: []}
      - {input: ref('population_units'), rows: []}
      - {input: ref('coverage'), rows: []}
      - {input: ref('states'), rows: []}
      - {input: ref('covariate_sources'), rows: [{covariate: poverty, kind: C17002, chosen: true}]}
      - input: ref('stg_covariates')
        format: csv
        rows: |
          level,geoid,covariate,kind,value,weight
          block_group,190010001001,poverty,C17002,0.5,100
          block_group,190010001002,poverty,C17002,0,300
          county,19003,poverty,C17002,0.375,400
          county,19005,poverty,plain,0.9,
    expect:
      rows:
        - {geoid: "19001000100", value: 0.125}
        - {geoid: "19001", value: 0.125}
        - {geoid: "19003", value: 0.375}
        - {geoid: "19", value: 0.25}
        - {geoid: total, value: 0.25}
