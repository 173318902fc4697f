unit_tests:
  - name: only_a_cut_tract_lists_its_people
    model: area_tracts
    given:
      - input: ref('stratum_cells')
        rows:
          - {state: "19", county: "19001", stratum: a, cell: 0, population: 6}
          - {state: "20", county: "20", stratum: "20", cell: 0, population: 9}
      - input: ref('area_pieces')
        rows:
          - {state: "19", level: district, geoid: d, stratum: a, cell: 0, population: 6}
          - {state: "19", level: zcta, geoid: z, stratum: a, cell: 0, population: 4}
    expect:
      rows:
        - {geoid: d, stratum: a, cells: null}
        - {geoid: z, stratum: a, cells: "[{cell: 0, population: 4}]"}
        - {geoid: "19001", stratum: a, cells: null}
        - {geoid: "19", stratum: a, cells: null}
        - {geoid: total, stratum: a, cells: null}
        - {geoid: "20", stratum: "20", cells: null}
        - {geoid: total, stratum: "20", cells: null}
