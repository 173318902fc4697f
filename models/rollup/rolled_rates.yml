unit_tests:
  - name: an_area_is_summarised_from_its_draws
    description: The 2.5% point of three draws is a twentieth of the way from the first to the second.
    model: rolled_rates
    given:
      - input: ref('rolled_draws')
        rows: [{level: county, geoid: c, dimension: sex, draws: "[0.625, 0, 0.3125]"}]
      - input: ref('area_cells')
        rows: [{level: county, geoid: c, crosses_states: false}]
    expect:
      rows:
        - {estimate: 0.3125, se: 0.3125, ci_lower: 0.015625, ci_upper: 0.609375, draws: null}
