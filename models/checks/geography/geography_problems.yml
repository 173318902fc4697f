unit_tests:
  - name: an_area_cannot_be_claimed_more_than_once
    model: geography_problems
    given:
      - {input: ref('stg_areas'), rows: []}
      - &no_population_units {input: ref('population_units'), rows: []}
      - input: ref('unit_areas')
        rows:
          - {unit: 119001, level: district, share: 1, file: a.csv}
          - {unit: 119001, level: district, share: 0.5, file: a.csv}
    expect:
      rows:
        - cause: The shares of area 19001 in the level district add up to 1.500.

  - name: an_areas_table_cannot_be_finer_than_the_population
    model: geography_problems
    given:
      - &no_unit_areas {input: ref('unit_areas'), rows: []}
      - {input: ref('population_units'), rows: [{level: county, geoid: "19001"}]}
      - &stg_areas
        input: ref('stg_areas')
        rows: [{level: tract, geoid: "19001000100", target_level: ward, share: 1, file: a.csv}]
    expect:
      rows:
        - cause: It lists each tract, but the population is given by county.

  - name: an_areas_table_of_tracts_cannot_divide_zctas
    model: geography_problems
    given:
      - *no_unit_areas
      - input: ref('population_units')
        rows: [{level: zcta_part, county: "19001", geoid: "1900150002"}]
      - *stg_areas
    expect:
      rows:
        - cause: It lists each tract, but the population is given by zcta.

  - name: an_areas_table_must_match_some_area
    model: geography_problems
    given:
      - *no_unit_areas
      - {input: ref('population_units'), rows: [{state: "19", level: county, geoid: "19001"}]}
      - input: ref('stg_areas')
        rows: [{state: "39", level: county, geoid: "39001", target_level: ward, file: a.csv}]
    expect:
      rows:
        - cause: None of its areas is in the population files (its first is 39001).

  - name: a_mapped_level_cannot_take_a_built_in_name
    model: geography_problems
    given:
      - *no_unit_areas
      - *no_population_units
      - {input: ref('stg_areas'), rows: [{target_level: total, file: a.csv}]}
    expect:
      rows:
        - cause: The new level is called total, which is a built-in level.
