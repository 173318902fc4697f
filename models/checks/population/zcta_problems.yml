unit_tests:
  - name: zctas_and_tracts_cannot_both_give_the_population
    model: zcta_problems
    given:
      - input: ref('population_tables')
        rows:
          - {level: zcta, county: "50010", file: a.csv, population: 5}
          - {level: tract, county: "19001", file: b.csv, population: 5}
      - &no_zcta_counties {input: ref('stg_zcta_counties'), rows: []}
    expect:
      rows:
        - cause: The population is given by ZCTA, and by tract in b.csv. The two do not nest.

  - name: a_population_by_zcta_needs_the_relationship_file
    model: zcta_problems
    given:
      - &population_tables
        input: ref('population_tables')
        rows: [{level: zcta, county: "50010", file: a.csv, population: 5}]
      - *no_zcta_counties
    expect:
      rows:
        - cause: The population is given by ZCTA, and no file places ZCTAs in counties.

  - name: a_zcta_has_one_population_in_each_county
    model: zcta_problems
    given:
      - *population_tables
      - input: ref('stg_zcta_counties')
        rows: [{zcta: "50010", county: "19169", conflicting: true}]
    expect:
      rows:
        - cause: It gives ZCTA 50010 different populations in county 19169.

  - name: every_zcta_with_people_must_be_in_the_relationship_file
    model: zcta_problems
    given:
      - input: ref('population_tables')
        rows:
          - {level: zcta, county: "50010", file: a.csv, population: 5}
          - {level: zcta, county: "50012", file: a.csv, population: 0}
      - {input: ref('stg_zcta_counties'), rows: [{zcta: "50011"}]}
    expect:
      rows:
        - cause: "The relationship file lacks 1 of its ZCTAs: 50010."
