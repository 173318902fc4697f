unit_tests:
  - name: a_version_serves_only_where_it_is_right
    description: >
      A means something else in 2009 and 2013, and needs B beside it from 2014. C is its new name.
    model: questions
    given:
      - input: ref('study_measures')
        format: sql
        rows: |
          select 'm' as measure, [
              {case_sql: 'A', asked_sql: '', onset_sql: null, among_sql: null, among_asked_sql: null, first_year: 2010, last_year: 2012, columns: ['A']},
              {case_sql: 'AB', asked_sql: '', onset_sql: null, among_sql: null, among_asked_sql: null, first_year: 2014, last_year: 2015, columns: ['A', 'B']},
              {case_sql: 'C', asked_sql: '', onset_sql: null, among_sql: null, among_asked_sql: null, first_year: 2016, last_year: 2024, columns: ['C']}
          ] as questions
      - input: source('files', 'survey_columns')
        rows: [{file: a, name: A}, {file: ab, name: A}, {file: ab, name: B}, {file: c, name: C}]
      - input: ref('respondents')
        format: csv
        rows: |
          file,year
          a,2009
          a,2012
          a,2013
          a,2014
          a,2025
          ab,2012
          ab,
          c,2014
          c,2025
    expect:
      format: csv
      rows: |
        file,year,case_sql,is_asked
        a,2009,A,false
        a,2012,A,true
        a,2013,AB,false
        a,2014,AB,false
        a,2025,C,false
        ab,2012,A,true
        ab,,AB,true
        c,2014,C,true
        c,2025,C,true

  - name: questions_follow_the_columns_then_the_year
    model: questions
    given:
      - input: ref('study_measures')
        format: sql
        rows: |
          select 'm' as measure, [
              {case_sql: 'A', asked_sql: '', onset_sql: null, among_sql: null, among_asked_sql: null, first_year: 2011, last_year: 2011, columns: ['A']},
              {case_sql: 'B', asked_sql: '', onset_sql: null, among_sql: null, among_asked_sql: null, first_year: 2012, last_year: 2018, columns: ['B']}
          ] as questions
      - input: source('files', 'survey_columns')
        format: csv
        rows: |
          file,name
          both,A
          both,B
          early,B
          neither,C
      - input: ref('respondents')
        format: csv
        rows: |
          file,year
          both,2011
          both,2012
          early,2011
          neither,2012
    expect:
      format: csv
      rows: |
        file,year,case_sql,is_asked
        both,2011,A,true
        both,2012,B,true
        early,2011,B,true
        neither,2012,B,false
