unit_tests:
  - name: an_area_needs_over_half_of_its_people_in_them
    description: One tract has a share of 0.75. The other, of as many adults, has a count of half.
    model: in_group_quarters
    given:
      - input: ref('population_units')
        rows:
          - {state: "19", county: "19001", stratum: a, population: 100}
          - {state: "19", county: "19001", stratum: b, population: 100}
      - input: ref('stratum_covariates')
        rows: [{stratum: a, covariate: group_quarters, value: 0.75, filled: false}]
      - input: ref('stg_acs')
        rows: [{level: tract, geoid: b, source_table: B26001, estimate: 50}]
      - {input: ref('unit_areas'), rows: []}
    expect:
      rows: [{geoid: a, share: 0.75}, {geoid: "19001", share: 0.625}, {geoid: "19", share: 0.625}]
