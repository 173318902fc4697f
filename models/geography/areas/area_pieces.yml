unit_tests:
  - name: a_split_area_gives_each_district_its_share
    model: area_pieces
    given:
      - {input: ref('block_problems'), rows: []}
      - input: ref('unit_areas')
        format: csv
        rows: |
          state,unit,level,geoid,share
          19,1,district,A,0.25
          19,1,district,B,0.75
          19,2,district,B,1
      - input: ref('population_cells')
        rows:
          - {state: "19", unit: 1, cell: 0, population: 8}
          - {state: "19", unit: 2, cell: 0, population: 5}
    expect: {rows: [{geoid: A, population: 2}, {geoid: B, population: 11}]}
