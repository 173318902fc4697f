unit_tests:
  - name: a_full_name_says_each_larger_place_once
    description: Files name counties with and without their state. The ZIP area crosses two states.
    model: study_areas
    given:
      - input: ref('areas')
        rows:
          - {level: state, geoid: "19", name: Iowa}
          - {level: county, geoid: "19095", name: "Iowa County, IA"}
          - {level: county, geoid: "19153", name: "Polk County, Iowa"}
          - {level: tract, geoid: "19095000100", name: "East, or West"}
          - {level: tract, geoid: "19153001100", name: "Tract 11, Polk County"}
          - {level: zcta, geoid: "51001", name: ZCTA 51001}
      - {input: ref('states'), rows: [{state: "19", postal_code: IA}]}
      - input: ref('area_counties')
        rows:
          - {level: state, geoid: "19", state: "19"}
          - {level: county, geoid: "19095", state: "19"}
          - {level: county, geoid: "19153", state: "19"}
          - {level: tract, geoid: "19095000100", state: "19"}
          - {level: tract, geoid: "19153001100", state: "19"}
          - {level: zcta, geoid: "51001", state: "19", population: 9}
          - {level: zcta, geoid: "51001", state: "46", population: 1}
      - {input: ref('area_people'), rows: []}
    expect:
      rows:
        - {full_name: Iowa}
        - {full_name: "Iowa County, Iowa"}
        - {full_name: "Polk County, Iowa"}
        - {full_name: "East, or West, Iowa County, Iowa"}
        - {full_name: "Tract 11, Polk County, Iowa"}
        - {full_name: ZCTA 51001}
