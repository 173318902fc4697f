unit_tests:
  - name: the_studys_adjacency_replaces_the_shipped_borders
    model: state_neighbours
    given:
      - {input: ref('state_borders'), rows: [{state: "17", neighbour: "19"}]}
      - input: ref('stg_adjacency')
        rows:
          - {county: "91001", neighbour: "92001"}
          - {county: "91003", neighbour: "92001"}
          - {county: "92001", neighbour: "91001"}
    expect: {rows: [{state: "91", neighbour: "92"}, {state: "92", neighbour: "91"}]}

  - name: adjacency_within_one_state_leaves_the_shipped_borders
    model: state_neighbours
    given:
      - {input: ref('state_borders'), rows: [{state: "17", neighbour: "19"}]}
      - {input: ref('stg_adjacency'), rows: [{county: "19001", neighbour: "19003"}]}
    expect: {rows: [{state: "17", neighbour: "19"}, {state: "19", neighbour: "17"}]}
