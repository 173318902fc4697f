unit_tests:
  - name: responses_take_the_first_reason
    description: The measure is of women aged 40 to 62, by the paper's method.
    model: responses
    given:
      - {input: ref('question_problems'), rows: []}
      - input: ref('study_measures')
        rows: [{measure: m, age_from: 40, age_to: 62, sex: female, as_published: true}]
      - {input: ref('questions'), rows: [{measure: m, file: f, case_sql: A}]}
      - {input: ref('onsets'), rows: []}
      - {input: ref('coverage'), rows: [{level: state, geoid: "19"}]}
      - input: ref('states')
        rows: [{state: "72", territory: true}, {state: "19", territory: false}]
      - input: ref('given_answers')
        format: sql
        rows: |
          select 'm' as measure, 'A' as case_sql, 'f' as file, record, true as is_case
          from range(1, 14) as numbers (record)
          where record not in (4, 8)
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,county,weight,age_from,age_to,sex,race
          f,1,19,19001,1,62,62,female,white
          f,2,,,,40,40,female,white
          f,3,72,,1,40,40,female,white
          f,4,20,,1,40,40,female,white
          f,5,19,19001,,39,39,female,white
          f,6,19,19001,1,63,63,male,white
          f,7,19,19001,1,40,40,male,white
          f,8,19,19001,1,40,40,female,
          f,9,19,19001,1,60,64,female,white
          f,10,19,19001,1,40,40,,white
          f,11,19,,1,40,40,female,
          f,12,19,,1,40,40,female,white
          f,13,19,19001,1,,,female,white
    expect:
      format: csv
      rows: |
        record,in_universe,exclusion
        1,true,
        2,false,no state
        3,false,territory outside the study
        4,false,not asked in that state and year
        5,false,no positive weight
        6,false,outside the measure's ages
        7,false,outside the measure's sex
        8,false,no yes or no answer
        9,false,no age
        10,false,no sex
        11,true,no race
        12,true,no county
        13,false,no age
