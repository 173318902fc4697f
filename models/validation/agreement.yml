unit_tests:
  - name: agreement_is_worked_by_hand
    description: >
      Modelled rates are 0, 0, 1/2, 1/2 and direct ones 0, 1/2, 1/2, 1, in two areas. The state
      and total each have a rate that does not vary, so they have no correlation.
    model: agreement
    given:
      - input: ref('compared_rates')
        format: csv
        rows: |
          measure,level,comparison,geoid,subgroup,fold,respondents,modelled,direct
          m,county,c,a,,1,1,0,0
          m,county,c,a,,2,1,0,0.5
          m,county,c,b,,1,1,0.5,0.5
          m,county,c,b,,2,1,0.5,1
          m,state,c,a,,0,9,0.25,0.5
          m,state,c,b,,0,9,0.25,0.25
          m,total,c,a,,0,9,0.25,0.75
    expect:
      format: csv
      rows: |
        level,areas,pairs,concordance,mean_squared_error,mean_absolute_difference
        county,2,4,0.5,0.125,0.25
        state,2,2,,0.03125,0.125
        total,1,1,,0.25,0.5
