unit_tests:
  - name: a_tract_is_filled_only_where_its_county_lacks_a_county_table
    model: stratum_education
    given:
      - {input: ref('education_problems'), rows: []}
      - input: ref('population_units')
        rows:
          - {state: "19", county: "19001", stratum: "19001000100"}
          - {state: "19", county: "19003", stratum: "19003000100"}
      - input: ref('area_education')
        rows:
          - {geoid: "19001", sex: male, education: college, share: 1}
          - {geoid: "19", sex: male, education: high_school, share: 1}
          - {geoid: "", sex: male, education: some_college, share: 1}
    expect:
      format: csv
      rows: |
        stratum,education,share,filled
        19001000100,less_than_high_school,0,false
        19001000100,high_school,0,false
        19001000100,some_college,0,false
        19001000100,college,1,false
        19003000100,less_than_high_school,0,true
        19003000100,high_school,1,true
        19003000100,some_college,0,true
        19003000100,college,0,true
