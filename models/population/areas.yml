models:
  - name: unit_areas
    description: The share of each unit in each mapped area, whatever level the areas table lists.
  - name: geography_problems
    description: Faults in the areas tables. The first stops the build.
  - name: area_pieces
    description: Adults by cell in the part of each stratum that lies in a mapped area.
  - name: coverage
    description: The share of a county's or state's adults in the study; 1 if whole or unknown.
  - name: area_names
    description: One name for each area that the study's files or the built-in county list name.
  - name: areas
    description: >
      Each tract, county, state and mapped area with adults, and the total. `partly_covered` is true
      where the population files give only part of it.
  - name: state_neighbours
    description: >
      Each pair of neighbouring states, once in each direction: from the study's county adjacency if
      that links any states, and otherwise from `state_borders`.

unit_tests:
  - name: the_studys_adjacency_replaces_the_shipped_borders
    model: state_neighbours
    given:
      - {input: ref('state_borders'), rows: [{state: "17", neighbour: "19"}]}
      - input: ref('stg_adjacency')
        rows:
          - {county: "91001", neighbour: "92001"}
          - {county: "91003", neighbour: "92001"}
          - {county: "92001", neighbour: "91001"}
    expect:
      rows: [{state: "91", neighbour: "92"}, {state: "92", neighbour: "91"}]

  - name: adjacency_within_one_state_leaves_the_shipped_borders
    model: state_neighbours
    given:
      - {input: ref('state_borders'), rows: [{state: "17", neighbour: "19"}]}
      - {input: ref('stg_adjacency'), rows: [{county: "19001", neighbour: "19003"}]}
    expect:
      rows: [{state: "17", neighbour: "19"}, {state: "19", neighbour: "17"}]

  - name: a_split_area_gives_each_district_its_share
    model: area_pieces
    given:
      - {input: ref('block_problems'), rows: []}
      - input: ref('unit_areas')
        format: csv
        rows: |
          state,unit,level,geoid,share
          19,1,district,A,0.25
          19,1,district,B,0.75
          19,2,district,B,1
      - input: ref('population_cells')
        rows:
          - {state: "19", unit: 1, cell: 0, population: 8}
          - {state: "19", unit: 2, cell: 0, population: 5}
    expect:
      rows:
        - {geoid: A, population: 2}
        - {geoid: B, population: 11}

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

  - name: an_area_cannot_be_claimed_more_than_once
    model: geography_problems
    given:
      - {input: ref('stg_areas'), rows: []}
      - {input: ref('population_units'), rows: []}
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
      - {input: ref('unit_areas'), rows: []}
      - {input: ref('population_units'), rows: [{level: county, geoid: "19001"}]}
      - input: ref('stg_areas')
        rows: [{level: tract, geoid: "19001000100", target_level: ward, share: 1, file: a.csv}]
    expect:
      rows:
        - cause: It lists each tract, but the population is given by county.

  - name: an_areas_table_of_tracts_cannot_divide_zctas
    model: geography_problems
    given:
      - {input: ref('unit_areas'), rows: []}
      - input: ref('population_units')
        rows: [{level: zcta_part, county: "19001", geoid: "1900150002"}]
      - input: ref('stg_areas')
        rows: [{level: tract, geoid: "19001000100", target_level: ward, share: 1, file: a.csv}]
    expect:
      rows:
        - cause: It lists each tract, but the population is given by zcta.

  - name: an_areas_table_must_match_some_area
    model: geography_problems
    given:
      - {input: ref('unit_areas'), rows: []}
      - {input: ref('population_units'), rows: [{state: "19", level: county, geoid: "19001"}]}
      - input: ref('stg_areas')
        rows: [{state: "39", level: county, geoid: "39001", target_level: ward, file: a.csv}]
    expect:
      rows:
        - cause: None of its areas is in the population files (its first is 39001).

  - name: a_mapped_level_cannot_take_a_built_in_name
    model: geography_problems
    given:
      - {input: ref('unit_areas'), rows: []}
      - {input: ref('population_units'), rows: []}
      - {input: ref('stg_areas'), rows: [{target_level: total, file: a.csv}]}
    expect:
      rows:
        - cause: The new level is called total, which is a built-in level.
