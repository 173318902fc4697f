unit_tests:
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
