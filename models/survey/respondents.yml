unit_tests:
  - name: respondents_are_recoded
    description: Race before and from 2013, ages that look like codes, counties and survey years.
    model: respondents
    given:
      - {input: ref('metro_states'), rows: []}
      - {input: ref('respondent_levels'), rows: []}
      - input: ref('code_matches')
        rows:
          - {given: "19153", used: "19155", lies_within: true}
          - {given: "19001", used: "19003", lies_within: false}
      - input: ref('stg_survey')
        format: csv
        rows: |
          file,record,state_code,county_code,weight,sequence_number,interview_year,age,age_stops_at_80,age_code,sex_code,race_code_to_2012,race_code
          old,1,19,1,2.5,2012000001,2013,7,false,14,1,3,
          old,2,19,777,0,,2012,9,false,,2,4,
          old,3,19,888,,,2012,77,false,12,9,5,
          old,4,19,999,1,,2012,80,false,13,1,8,
          old,5,19,,1,,2012,99,false,13,1,9,
          old,6,19,19153,1,,2012,18,false,1,1,1,
          new,1,6,,,,2016,80,true,13,2,,3
          new,2,6,,,,2016,54,true,14,2,,4
          new,3,6,,,,2016,,false,1,2,,5
          new,4,6,,,,2016,,false,2,2,,2
          new,5,0,,,,2016,,false,13,7,,6
          new,6,6,,,,2017,79,true,12,2,,7
    expect:
      format: csv
      rows: |
        file,record,year,state,county,residence,weight,age_from,age_to,sex,race
        old,1,2012,19,19001,named,2.5,,,male,asian
        old,2,2012,19,,unknown,,,,female,nhpi
        old,3,2012,19,,unknown,,77,77,,aian
        old,4,2012,19,,unknown,1,80,80,male,hispanic
        old,5,2012,19,,unnamed,1,99,99,male,
        old,6,2012,19,19155,named,1,18,18,male,white
        new,1,2016,06,,unknown,1,80,120,female,aian
        new,2,2016,06,,unknown,1,,,female,asian
        new,3,2016,06,,unknown,1,18,24,female,nhpi
        new,4,2016,06,,unknown,1,25,29,female,black
        new,5,2016,,,unknown,1,80,120,,other
        new,6,2016,06,,unknown,1,79,79,female,multiracial
