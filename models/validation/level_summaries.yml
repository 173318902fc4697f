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
      format: csv
      rows: |
        level,areas,minimum,mean,maximum
        tract,5,0,0.5,1
        state,1,0.125,0.125,0.125
