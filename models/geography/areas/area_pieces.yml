unit_tests:
  - name: a_split_area_gives_each_district_its_share
    model: area_pieces
    given:
      - {input: ref('block_problems'), rows: []}
      - input: ref('unit_areas')
        format: csv
        rows: |
          state,stratum,unit,level,geoid,share
          19,s,1,district,A,0.25
          19,s,1,district,B,0.75
          19,s,2,district,B,1
          19,t,3,district,C,1
      - input: ref('population_units')
        rows: [{state: "19", stratum: s}, {state: "19", stratum: s}, {state: "19", stratum: t}]
      - input: ref('stratum_cells')
        rows: [{state: "19", stratum: s, population: 13}, {state: "19", stratum: t, population: 4}]
      - input: ref('population_cells')
        rows:
          - {state: "19", unit: 1, cell: 0, population: 8}
          - {state: "19", unit: 2, cell: 0, population: 5}
          - {state: "19", unit: 3, cell: 0, population: 4}
    expect:
      rows: [{geoid: A, population: 2}, {geoid: B, population: 11}, {geoid: C, population: 4}]
