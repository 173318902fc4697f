unit_tests:
  - name: a_cell_grows_by_its_own_countys_factor
    model: carried_cells
    overrides: {macros: {run_query: {rows: [1]}}}
    given:
      - {input: ref('growth'), rows: [{county: "19001", cell: 0, factor: 1.5}]}
      - input: ref('raked_cells')
        format: csv
        rows: |
          unit,cell,population
          119001000100,0,8
          119001000100,1,5
          119003000100,0,3
    expect: {rows: [{population: 12}, {population: 5}, {population: 3}]}
