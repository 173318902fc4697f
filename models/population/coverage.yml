unit_tests:
  - name: coverage_is_measured_against_the_areas_own_table_or_the_census
    model: coverage
    given:
      - {input: ref('stg_zcta_counties'), rows: []}
      - {input: ref('states'), rows: [{state: "10", counties: 3, adults: 1000}]}
      - input: ref('population_units')
        rows:
          - {state: "10", county: "10001", counted: 50}
          - {state: "10", county: "10003", counted: 200}
      - input: ref('population_areas')
        format: csv
        rows: |
          state,county,level,geoid,population,finest
          10,10001,county,10001,100,false
          10,10001,tract,10001000100,50,true
          10,10003,county,10003,205,false
          10,10003,tract,10003000100,200,true
    expect:
      rows:
        - {level: county, geoid: "10001", share: 0.5}
        - {level: county, geoid: "10003", share: 1}
        - {level: state, geoid: "10", share: 0.25}
