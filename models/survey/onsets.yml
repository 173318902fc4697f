unit_tests:
  - name: a_year_older_is_half_a_case
    description: Only the present age makes a whole new case.
    model: onsets
    given:
      - &questions
        input: ref('questions')
        rows: [{measure: m, file: f, year: 2010, case_sql: A, onset_sql: B}]
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,year,age_from,age_to
          f,1,19,2010,50,50
          f,2,19,2010,50,50
          f,3,19,2010,50,50
          f,4,19,2010,50,50
      - input: ref('given_answers')
        format: csv
        rows: |
          measure,case_sql,file,record,is_case,onset
          m,A,f,1,true,50
          m,A,f,2,true,49
          m,A,f,3,true,48
          m,A,f,4,true,7
    expect:
      format: csv
      rows: |
        record,newness,onset_exclusion
        1,1,
        2,0.5,
        3,0,
        4,0,

  - name: only_in_pregnancy_is_no_new_case
    description: Record 2 gave an age, but the question does not count her as a case.
    model: onsets
    given:
      - *questions
      - input: ref('respondents')
        rows:
          - {file: f, record: 1, state: "19", year: 2010, age_from: 30, age_to: 30}
          - {file: f, record: 2, state: "19", year: 2010, age_from: 30, age_to: 30}
      - input: ref('given_answers')
        rows:
          - {measure: m, case_sql: A, file: f, record: 1, is_case: true, onset: 30}
          - {measure: m, case_sql: A, file: f, record: 2, is_case: false, onset: 30}
    expect: {rows: [{record: 1, newness: 1, onset_exclusion: null}]}

  - name: no_age_at_onset_is_told_by_state_and_pooled_year
    description: State 19 asked in 2010 but not in 2009. State 20 never did.
    model: onsets
    given:
      - input: ref('questions')
        rows:
          - {measure: m, file: f, year: 2009, case_sql: A, onset_sql: B}
          - {measure: m, file: f, year: 2010, case_sql: A, onset_sql: B}
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,year,age_from,age_to
          f,1,19,2010,50,50
          f,2,19,2010,50,50
          f,3,19,2009,50,50
          f,4,20,2010,50,50
      - input: ref('given_answers')
        format: csv
        rows: |
          measure,case_sql,file,record,is_case,onset
          m,A,f,1,true,40
          m,A,f,2,true,
          m,A,f,3,true,
          m,A,f,4,true,
    expect:
      format: csv
      rows: |
        record,newness,onset_exclusion
        1,0,
        2,,no age at onset
        3,,age at onset not asked in that state and year
        4,,age at onset not asked in that state and year

  - name: onset_needs_an_exact_age_that_is_no_earlier
    description: Record 2 has only an age group.
    model: onsets
    given:
      - *questions
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,year,age_from,age_to
          f,1,19,2010,50,50
          f,2,19,2010,50,54
          f,3,19,2010,,
      - input: ref('given_answers')
        format: csv
        rows: |
          measure,case_sql,file,record,is_case,onset
          m,A,f,1,true,51
          m,A,f,2,true,50
          m,A,f,3,true,50
    expect:
      format: csv
      rows: |
        record,newness,onset_exclusion
        1,,onset after the present age
        2,,no exact present age
        3,,no exact present age

  - name: a_capped_age_dates_no_case
    description: Records 1 and 2 may be 88. Record 3 is from a file that gives true ages.
    model: onsets
    given:
      - *questions
      - input: ref('respondents')
        format: csv
        rows: |
          file,record,state,year,age_from,age_to
          f,1,19,2010,80,120
          f,2,19,2010,80,120
          f,3,19,2010,80,80
      - input: ref('given_answers')
        format: csv
        rows: |
          measure,case_sql,file,record,is_case,onset
          m,A,f,1,true,80
          m,A,f,2,true,50
          m,A,f,3,true,80
    expect:
      format: csv
      rows: |
        record,newness,onset_exclusion
        1,,present age given only as 80 or over
        2,,present age given only as 80 or over
        3,1,
