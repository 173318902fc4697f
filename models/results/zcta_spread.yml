unit_tests:
  - name: a_zcta_counts_in_the_state_with_most_of_its_adults
    model: zcta_spread
    given:
      - input: ref('large_rates')
        rows:
          - {level: zcta, dimension: crude, geoid: a, estimate: 0.25}
          - {level: zcta, dimension: crude, geoid: b, estimate: 0.75}
      - input: ref('area_counties')
        format: csv
        rows: |
          level,geoid,state,population
          zcta,a,19,1
          zcta,b,19,2
          zcta,b,20,1
    expect: {rows: [{geoid: "19", zctas: 2, mean: 0.5, variance: 0.125}]}
