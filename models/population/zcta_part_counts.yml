unit_tests:
  - name: a_zcta_is_split_by_its_people_in_each_county
    model: zcta_part_counts
    given:
      - input: ref('stg_population')
        rows:
          - {level: zcta, geoid: "50011", population: 8}
          - {level: county, geoid: "50011", population: 70}
      - input: ref('stg_zcta_counties')
        format: csv
        rows: |
          state,county,zcta,geoid,share
          19,19169,50011,1916950011,0.75
          29,29005,50011,2900550011,0.25
          29,29007,50011,2900750011,0
    expect:
      rows:
        - {state: "19", level: zcta_part, unit: 11916950011, population: 6}
        - {state: "29", level: zcta_part, unit: 12900550011, population: 2}
