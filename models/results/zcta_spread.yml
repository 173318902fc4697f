models:
  - name: zcta_spread
    description: >
      The spread of ZCTA estimates in each state, unweighted. A ZCTA counts in the state where most
      of its adults live.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: geoid, data_type: varchar, description: "The state's code."}
      - {name: zctas, data_type: bigint, description: "How many ZCTAs have an estimate."}
      - {name: mean, data_type: double, description: "The mean of their estimates."}
      - {name: variance, data_type: double, description: "Their variance. Null for a single ZCTA."}
      - {name: minimum, data_type: double, description: "The lowest estimate."}
      - {name: maximum, data_type: double, description: "The highest estimate."}

unit_tests:
  - name: a_zcta_counts_in_the_state_with_most_of_its_adults
    model: zcta_spread
    given:
      - input: ref('rates')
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
