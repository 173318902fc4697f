models:
  - name: respondents
    description: >
      One row for each survey record, with its codes turned into words. Nobody is dropped: what is
      unknown is null. Age is a range, since some files give only a group. `residence` is `named`,
      `unnamed` (blank where others have a county, so probably a small one) or `unknown`.
      `county` is the population's code for `county_in_file`, which differs if the county changed.
  - name: respondent_levels
    description: >
      One row for each survey record: its level of education and of household income, or null. A
      value that is no known code, word or sum `is_odd`.
  - name: questions
    description: >
      The version of each measure's question to use, for each file and survey year. It is the year's
      own if the file has its columns. Another serves only by names that the year's own lacks, after
      the last year listed, or where the year is unknown. `is_asked` is false if none can serve.
  - name: answers
    description: >
      One row for each measure and record with a usable answer: `given_answers`, once
      `question_problems` has passed.
  - name: onsets
    description: >
      One row for each `incidence` measure and case. `newness` is 1 for a case that began at its
      present age, a half for one that began a year of age before, and else 0. It is null, with an
      `onset_exclusion`, where that cannot be known. Such a case still counts towards prevalence.
  - name: responses
    description: >
      One row for each measure and record. `exclusion` is the first reason to leave it out of the
      fit, or null. A record can be `in_universe` and still be excluded, as for an unknown race.
  - name: year_shares
    description: >
      One row for each measure, state and year that asked the question: its share of the state's
      records. Pooled weights are multiplied by it, so that the years add up to one population.
  - name: survey_cells
    description: >
      The records used, collapsed to one row for each measure, place, year, sampling stratum, cell,
      education, income and answer. Weights are pooled over years, then rescaled to a mean of 1 in each state, so they no longer count people.
  - name: state_samples
    description: >
      One row for each measure and state with records used: their number, Kish's effective sample
      size, and the heaviest record's share of the pooled weight.
  - name: thin_data
    description: >
      One row for each way in which a measure rests on too little or on doubtful codes, with its flag and its notice.
      `state` is null where that holds for every area.
  - name: weight_notices
    description: One row for each file whose weights are partly unusable, or in another unit.
  - name: survey_notices
    description: One row for each thing that the build assumed or left out of the survey files.

unit_tests:
  - name: respondents_are_recoded
    description: Race before and from 2013, ages that look like codes, counties and survey years.
    model: respondents
    given:
      - {input: ref('respondent_levels'), rows: []}
      - input: ref('code_matches')
        format: csv
        rows: |
          given,used,lies_within
          19153,19155,true
          19001,19003,false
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

  - name: income_and_education_are_read_in_every_years_codes
    description: CDC's codes before and from 2021, a file's own words and ranges, and its dollars.
    model: respondent_levels
    given:
      - input: ref('stg_survey')
        format: csv
        rows: |
          file,record,income_code,income_text,education_code,education_text,education_group
          cdc,1,2,2.0,3,3.0,
          cdc,2,3,3.0,4,4.0,
          cdc,3,6,6.0,9,9.0,
          cdc,4,7,7.0,,,3
          cdc,5,8,8.0,6,6.0,
          cdc,6,11,11.0,8,8.0,
          cdc,7,77,77.0,,,9
          cdc,8,12,12.0,,,
          words,9,,"$15,000-$24,999",,High school,
          words,10,,75000+,,some_college,
          words,11,,rich,,unknown,
          dollars,12,14999,14999.0,,,
          dollars,13,50000,50000.0,,,
          dollars,14,999999,999999.0,,,
    expect:
      format: csv
      rows: |
        record,income,income_is_odd,education,education_is_odd
        1,0-14999,false,less_than_high_school,false
        2,15000-24999,false,high_school,false
        3,25000-49999,false,,false
        4,50000-74999,false,some_college,false
        5,75000+,false,college,false
        6,75000+,false,,true
        7,,false,,false
        8,,true,,false
        9,15000-24999,false,high_school,false
        10,75000+,false,some_college,false
        11,,true,,false
        12,0-14999,false,,false
        13,50000-74999,false,,false
        14,,true,,false

  - name: computed_income_groups_alone_join_the_two_highest_levels
    model: respondent_levels
    given:
      - input: ref('stg_survey')
        format: csv
        rows: |
          file,record,income_code,income_group
          groups,1,,4
          groups,2,,5
          groups,3,,9
          codes,4,8,5
    expect:
      format: csv
      rows: |
        record,income
        1,25000-49999
        2,50000-74999
        3,
        4,50000-74999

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
      - input: ref('raw_survey_columns')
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

  - name: responses_take_the_first_reason
    description: The measure is of women aged 40 to 62, by the paper's method.
    model: responses
    given:
      - input: ref('study_measures')
        rows: [{measure: m, age_from: 40, age_to: 62, sex: female, as_published: true}]
      - input: ref('questions')
        rows: [{measure: m, file: f, case_sql: A}]
      - input: ref('onsets')
        rows: []
      - input: ref('coverage')
        rows: [{level: state, geoid: "19"}]
      - input: ref('states')
        rows: [{state: "72", territory: true}, {state: "19", territory: false}]
      - input: ref('answers')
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

  - name: years_share_by_records_where_asked
    model: year_shares
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,is_case
          m,19,2010,
          m,19,2011,true
          m,19,2012,true
          m,19,2012,false
          m,19,2012,
          m,20,2012,false
    expect:
      format: csv
      rows: |
        state,year,share
        19,2011,0.25
        19,2012,0.75
        20,2012,1

  - name: weights_are_pooled_then_rescaled
    description: In state 19 the pooled weights are 2, 3, 3 and 8, and their mean is 4.
    model: survey_cells
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,weight,age_from,sex,race,is_case,exclusion
          m,19,2011,8,18,female,white,true,
          m,19,2012,4,24,female,white,true,
          m,19,2012,4,25,female,white,true,
          m,19,2011,32,99,female,white,false,
          m,19,2012,500,25,female,white,true,no county
          m,20,,700,25,female,white,true,
      - input: ref('year_shares')
        format: csv
        rows: |
          measure,state,year,share
          m,19,2011,0.25
          m,19,2012,0.75
          m,20,,1
      - input: ref('cells')
        format: csv
        rows: |
          cell,age_group,sex,race
          0,0,female,white
          16,1,female,white
          192,12,female,white
    expect:
      format: csv
      rows: |
        state,year,cell,is_case,respondents,weight,squared_weight
        19,2011,0,true,1,0.5,0.25
        19,2012,0,true,1,0.75,0.5625
        19,2012,16,true,1,0.75,0.5625
        19,2011,192,false,1,2,4
        20,,16,true,1,1,1
