unit_tests:
  - name: a_zcta_with_nobody_at_the_census_is_split_evenly
    model: stg_zcta_counties
    given:
      - {input: ref('input_tables'), rows: []}
      - input: source('files', 'zcta_counties')
        format: csv
        rows: |
          zcta,county,population
          50010,19015,10
          50010,19169,30
          50011,19015,0
          50011,19169,0
    expect:
      rows:
        - {geoid: "1901550010", share: 0.25}
        - {geoid: "1916950010", share: 0.75}
        - {geoid: "1901550011", share: 0.5}
        - {geoid: "1916950011", share: 0.5}
