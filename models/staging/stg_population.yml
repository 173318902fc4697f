models:
  - name: stg_population
    description: >
      One count of people from the population files. `race` is one of the 8 groups, except in
      P12A-G, where it includes Hispanic people. `family` joins the tables that only together count
      everyone. `county` holds the state's code in a state's own rows.
  - name: stg_covariates
    description: >
      One value for each area, covariate and kind of source. From ACS table C17002, `poverty` is the
      share under 150% of the poverty line, and from B17001 and S1701 under 100%. `weight` is the
      table's total.
  - name: acs_notices
    description: The ACS tables that the study lists but does not use.
  - name: table_set_problems
    description: A set of Census tables by race that is not whole. It stops the build.
  - name: stg_education
    description: >
      People by area, sex and four levels of education, from ACS table B15002 and the plain tables.
      An associate's degree counts as some college, as it does in the survey.
  - name: stg_zcta_counties
    description: >
      The part of a ZCTA in one county, with its people of all ages and their `share` of the ZCTA's.
      `geoid` is the county's code followed by the ZCTA's.
  - name: stg_areas
    description: The share of an area that lies in a district or another mapped area.
  - name: stg_adjacency
    description: Each pair of neighbouring counties, once in each direction.
  - name: stg_income
    description: >
      Households by area and range of yearly income, from B19001 and the plain tables.
      `income_under` is null in the open range at the top.

unit_tests:
  - name: poverty_is_the_share_of_the_tables_total_or_missing
    model: stg_covariates
    given:
      - input: ref('raw_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, source_table,
              generate_subscripts(estimates, 1) as line, unnest(estimates) as estimate
          from (values
              ('19001', 'C17002', [1000, 100, 50, 60, 40]),
              ('19003', 'C17002', [1000, null, 50, 60, 40]),
              ('19005', 'C17002', [0, 0, 0, 0, 0]),
              ('19007', 'B17001', [200, 100]),
              ('19009', 'S1701', [400, 50]),
              ('19011', 'S1701', [400, null])
          ) as counties (geoid, source_table, estimates)
      - {input: ref('study_measures'), rows: []}
      - {input: ref('raw_covariates'), rows: []}
    expect:
      rows:
        - {geoid: "19001", covariate: poverty, value: 0.25, weight: 1000, conflicting: false}
        - {geoid: "19007", covariate: poverty, value: 0.5, weight: 200, conflicting: false}
        - {geoid: "19009", covariate: poverty, value: 0.125, weight: 400, conflicting: false}

  - name: a_line_of_another_acs_table_is_used_only_if_named
    model: stg_covariates
    given:
      - {input: ref('raw_acs'), rows: []}
      - {input: ref('study_measures'), format: sql, rows: "select ['B01002_002'] as predictors"}
      - input: ref('raw_covariates')
        format: csv
        rows: |
          source_table,covariate,value
          B01002,B01002_001,40
          B01002,B01002_002,39
          B19013,median_income,50000
    expect:
      rows: [{covariate: B01002_002}, {covariate: median_income}]

  - name: a_set_of_tables_by_race_must_be_whole
    model: table_set_problems
    given:
      - input: ref('raw_census_tables')
        format: sql
        rows: |
          select
              'a.csv' as file, 'block' as level, county,
              'P12' || unnest(string_split(letters, '')) as source_table
          from (values
              ('19001', 'ABCDEFGHI'), ('19003', 'HIJKLMNO'), ('19005', 'HIJKLO')
          ) as counties (county, letters)
    expect:
      rows:
        - cause: >-
            Tables P12H to P12O count everyone only together, and the block rows of 19005 lack
            P12M, P12N.

  - name: a_covariate_may_repeat_only_with_the_same_value
    model: stg_covariates
    given:
      - {input: ref('raw_acs'), rows: []}
      - {input: ref('study_measures'), rows: []}
      - input: ref('raw_covariates')
        format: csv
        rows: |
          file,level,geoid,covariate,value
          a.csv,county,19001,income,5
          b.csv,county,19001,income,5
          a.csv,county,19003,income,5
          b.csv,county,19003,income,6
    expect:
      rows:
        - {geoid: "19001", conflicting: false}
        - {geoid: "19003", conflicting: true}

  - name: b15002_is_summed_to_four_levels_for_each_sex_that_is_whole
    model: stg_education
    given:
      - input: ref('raw_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, 'B15002' as source_table, line,
              if(geoid = '19003' and line in (3, 35), null, line) as estimate
          from range(1, 36) as lines (line), (values ('19001'), ('19003')) as counties (geoid)
      - {input: ref('raw_education'), rows: []}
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
      - input: ref('raw_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, 'B15003' as source_table, line,
              line as estimate
          from range(1, 26) as lines (line), (values ('19001'), ('19003')) as counties (geoid)
      - input: ref('raw_education')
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

  - name: neighbours_are_symmetric_and_never_the_county_itself
    model: stg_adjacency
    given:
      - input: ref('raw_adjacency')
        rows:
          - {county: "19001", neighbour: "19001"}
          - {county: "19001", neighbour: "19003"}
          - {county: "19001", neighbour: "19003"}
    expect:
      rows:
        - {county: "19001", neighbour: "19003"}
        - {county: "19003", neighbour: "19001"}
