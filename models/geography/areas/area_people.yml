unit_tests:
  - name: people_grow_with_their_county_and_are_shared_out
    description: Tracts of 100 and 60 grow by a half. The ward holds half of the first.
    model: area_people
    given:
      - input: ref('population_areas')
        format: csv
        rows: |
          state,county,geoid,finest,all_people
          19,19001,19001000100,true,100
          19,19001,19001000200,true,60
      - {input: ref('areas'), rows: [{level: county, geoid: "19001"}, {level: ward, geoid: w}]}
      - {input: ref('all_ages_totals'), rows: []}
      - {input: ref('county_changes'), rows: [{county: "19001", earlier: 2, later: 3}]}
      - input: ref('stg_areas')
        rows: [{level: tract, geoid: "19001000100", target_level: ward, target_geoid: w, share: 0.5}]
      - {input: ref('zcta_part_areas'), rows: []}
    expect: {rows: [{level: county, people: 240}, {level: ward, people: 75}]}
