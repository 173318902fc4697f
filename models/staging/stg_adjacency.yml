unit_tests:
  - name: neighbours_are_symmetric_and_never_the_county_itself
    model: stg_adjacency
    given:
      - input: ref('listed_neighbours')
        rows:
          - {county: "19001", neighbour: "19001"}
          - {county: "19001", neighbour: "19003"}
          - {county: "19001", neighbour: "19003"}
    expect: {rows: [{county: "19001", neighbour: "19003"}, {county: "19003", neighbour: "19001"}]}
