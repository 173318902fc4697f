unit_tests:
  - name: education_by_zcta_needs_a_way_to_the_strata
    model: education_problems
    given:
      - &no_area_education {input: ref('area_education'), rows: []}
      - {input: ref('population_units'), rows: [{state: "19"}]}
      - input: ref('stg_education')
        rows:
          - {level: zcta, geoid: "50010", sex: male, population: 5}
          - {level: zcta, geoid: "50010", sex: female, population: 5}
    expect:
      rows:
        - fix: Give the population by ZCTA, or list an areas table with a `zcta` column.

  - name: education_of_one_sex_stops_the_build
    model: education_problems
    given:
      - *no_area_education
      - {input: ref('population_units'), rows: []}
      - {input: ref('stg_education'), rows: [{sex: male, population: 5}]}
    expect:
      rows:
        - cause: The education tables do not count both men and women.
