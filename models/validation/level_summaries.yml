unit_tests:
  - name: levels_are_summarised
    model: level_summaries
    given:
      - input: ref('crude_rates')
        format: csv
        rows: |
          measure,level,estimate
          m,tract,0.75
          m,tract,0
          m,tract,0.5
          m,tract,0.25
          m,tract,1
          m,state,0.125
    expect:
      rows:
        - {level: tract, areas: 5, minimum: 0, mean: 0.5, maximum: 1}
        - {level: state, areas: 1, minimum: 0.125, mean: 0.125, maximum: 0.125}
