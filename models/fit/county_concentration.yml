unit_tests:
  - name: concentration_is_the_sum_of_squared_shares
    description: A sixteenth and nine sixteenths.
    model: county_concentration
    given:
      - input: ref('stratum_cells')
        rows: [{stratum: "19001000100", population: 1}, {stratum: "19001000200", population: 3}]
    expect: {rows: [{concentration: 0.625}]}
