unit_tests:
  - name: education_is_summed_upward_unless_an_area_has_its_own
    model: area_education
    given:
      - input: ref('stratum_zctas')
        rows: [{stratum: "19001000100", zcta: "50010", population: 8}]
      - input: ref('stg_education')
        format: csv
        rows: |
          level,geoid,sex,education,population
          block_group,190010001001,male,college,10
          block_group,190010001002,male,high_school,30
          tract,19001000200,male,college,0
          county,19001,male,college,5
          zcta,50010,female,college,5
    expect:
      rows:
        - {geoid: "19001000100", education: college, share: 0.25}
        - {geoid: "19001000100", education: high_school, share: 0.75}
        - {geoid: "19001", education: college, share: 1}
        - {geoid: "19", education: college, share: 1}
        - {geoid: "", education: college, share: 1}

  - name: a_tract_mixes_its_zctas_by_its_own_adults_in_each
    model: area_education
    given:
      - input: ref('stratum_zctas')
        rows:
          - {stratum: "19001000100", zcta: "50010", population: 10}
          - {stratum: "19001000100", zcta: "50011", population: 30}
      - input: ref('stg_education')
        format: csv
        rows: |
          level,geoid,sex,education,population
          zcta,50010,male,college,900
          zcta,50011,male,high_school,7
          county,19001,male,some_college,5
    expect:
      rows:
        - {geoid: "19001000100", education: college, share: 0.25}
        - {geoid: "19001000100", education: high_school, share: 0.75}
        - {geoid: "19001", education: some_college, share: 1}
        - {geoid: "19", education: some_college, share: 1}
        - {geoid: "", education: some_college, share: 1}
