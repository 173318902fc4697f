unit_tests:
  - name: people_grow_with_their_county_and_are_shared_out
    description: Tracts of 100 and 60 grow by a half. The ward holds half of the first.
    model: area_people
    given:
      - input: ref('population_areas')
        rows:
          - {state: "19", county: "19001", geoid: "19001000100", finest: true, all_people: 100}
          - {state: "19", county: "19001", geoid: "19001000200", finest: true, all_people: 60}
      - {input: ref('areas'), rows: [{level: county, geoid: "19001"}, {level: ward, geoid: w}]}
      - {input: ref('all_ages_totals'), rows: []}
      - {input: ref('county_changes'), rows: [{county: "19001", earlier: 2, later: 3}]}
      - input: ref('stg_areas')
        rows: [{level: tract, geoid: "19001000100", target_level: ward, target_geoid: w, share: 0.5}]
      - {input: ref('zcta_part_areas'), rows: []}
    expect: {rows: [{level: county, people: 240}, {level: ward, people: 75}]}
