unit_tests:
  - name: poverty_is_the_share_of_the_tables_total_or_missing
    model: stg_covariates
    given:
      - &same_codes {input: ref('recodings'), rows: []}
      - &one_census {input: ref('vintage_problems'), rows: []}
      - input: ref('stg_acs')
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
      - &no_study_measures {input: ref('study_measures'), rows: []}
      - {input: "source('files', 'covariates')", rows: []}
    expect:
      rows:
        - {geoid: "19001", covariate: poverty, value: 0.25, weight: 1000, conflicting: false}
        - {geoid: "19007", covariate: poverty, value: 0.5, weight: 200, conflicting: false}
        - {geoid: "19009", covariate: poverty, value: 0.125, weight: 400, conflicting: false}

  - name: a_line_of_another_acs_table_is_used_only_if_named
    model: stg_covariates
    given:
      - *same_codes
      - *one_census
      - &no_acs {input: ref('stg_acs'), rows: []}
      - {input: ref('study_measures'), format: sql, rows: "select ['B01002_002'] as predictors"}
      - input: source('files', 'covariates')
        format: csv
        rows: |
          source_table,covariate,value
          B01002,B01002_001,40
          B01002,B01002_002,39
          B19013,median_income,50000
    expect: {rows: [{covariate: B01002_002}, {covariate: median_income}]}

  - name: a_covariate_may_repeat_only_with_the_same_value
    model: stg_covariates
    given:
      - *same_codes
      - *one_census
      - *no_acs
      - *no_study_measures
      - input: source('files', 'covariates')
        format: csv
        rows: |
          file,level,geoid,covariate,value
          a.csv,county,19001,income,5
          b.csv,county,19001,income,5
          a.csv,county,19003,income,5
          b.csv,county,19003,income,6
    expect: {rows: [{geoid: "19001", conflicting: false}, {geoid: "19003", conflicting: true}]}
