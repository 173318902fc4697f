unit_tests:
  - name: a_table_is_whole_by_its_parts_or_its_own_row
    description: >
      The study holds one tract, a tenth of its county and a twentieth of its state. Only `full`
      lists the county's other tracts, and only `named` has a row for the state.
    model: table_reach
    given:
      - {input: ref('coverage'), rows: [{geoid: "19001", share: 0.1}, {geoid: "19", share: 0.05}]}
      - {input: ref('states'), rows: [{state: "19", counties: 2}]}
      - input: ref('population_units')
        rows: [{state: "19", county: "19001", stratum: "19001000100", population: 1000}]
      - {input: ref('stg_covariates'), rows: []}
      - {input: ref('covariate_sources'), rows: []}
      - {input: ref('zcta_part_covariates'), rows: []}
      - input: ref('given_shares')
        format: csv
        rows: |
          factor,geoid
          cut,19001000100
          named,19001000100
          named,19
          full,19001000100
          full,19001000200
          full,19001000300
          full,19003
    expect:
      format: csv
      rows: |
        subject,geoid,is_whole
        cut,19001,false
        cut,19,false
        named,19001,false
        named,19,true
        full,19001,true
        full,19003,true
        full,19,true
