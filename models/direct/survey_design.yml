unit_tests:
  - name: strata_and_psus_are_apart_by_state_and_year
    description: Records 1 and 2 share a PSU. Records 6 and 7 have none, so each is its own.
    model: survey_design
    given:
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,year,stratum,psu,weight
          f,1,19,2011,1,1,1
          f,2,19,2011,1,1,1
          f,3,19,2011,1,2,1
          f,4,19,2012,1,1,1
          f,5,20,2011,1,1,1
          f,6,21,2011,,,1
          f,7,21,2011,,,1
          f,8,21,2011,,,
          f,9,72,2011,1,1,1
      - {input: ref('survey_areas'), rows: [{state: "19"}, {state: "20"}, {state: "21"}]}
      - {input: ref('cells'), rows: []}
    expect:
      format: csv
      rows: |
        record,stratum,psu,stratum_psus
        1,1,1,2
        2,1,1,2
        3,1,2,2
        4,2,3,1
        5,3,4,1
        6,4,5,2
        7,4,6,2
