unit_tests:
  - name: b15002_is_summed_to_four_levels_for_each_sex_that_is_whole
    model: stg_education
    given:
      - &same_codes {input: ref('recodings'), rows: []}
      - &one_census {input: ref('vintage_problems'), rows: []}
      - input: ref('stg_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, 'B15002' as source_table, line,
              if(geoid = '19003' and line in (3, 35), null, line) as estimate
          from range(1, 36) as lines (line), (values ('19001'), ('19003')) as counties (geoid)
      - {input: "source('files', 'education')", rows: []}
    expect:
      format: csv
      rows: |
        geoid,sex,education,population
        19001,male,less_than_high_school,52
        19001,male,high_school,11
        19001,male,some_college,39
        19001,male,college,66
        19001,female,less_than_high_school,188
        19001,female,high_school,28
        19001,female,some_college,90
        19001,female,college,134

  - name: b15003_serves_both_sexes_where_no_table_is_by_sex
    description: Lines 2 to 16 add up to 135, 17 and 18 to 35, 19 to 21 to 60, and the rest to 94.
    model: stg_education
    given:
      - *same_codes
      - *one_census
      - input: ref('stg_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, 'B15003' as source_table, line,
              line as estimate
          from range(1, 26) as lines (line), (values ('19001'), ('19003')) as counties (geoid)
      - input: source('files', 'education')
        rows: [{level: county, geoid: "19003", sex: male, education: college, population: 9}]
    expect:
      format: csv
      rows: |
        geoid,sex,education,population,by_sex
        19001,male,less_than_high_school,67.5,false
        19001,male,high_school,17.5,false
        19001,male,some_college,30,false
        19001,male,college,47,false
        19001,female,less_than_high_school,67.5,false
        19001,female,high_school,17.5,false
        19001,female,some_college,30,false
        19001,female,college,47,false
        19003,male,college,9,true
