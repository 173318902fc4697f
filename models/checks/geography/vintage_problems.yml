unit_tests:
  - name: planning_regions_do_not_pass_for_counties
    model: vintage_problems
    given:
      - {input: ref('population_tables'), rows: []}
      - {input: ref('code_changes'), rows: []}
      - &no_tract_mismatches {input: ref('tract_mismatches'), rows: []}
      - {input: ref('population_codes'), rows: [{code: "09001", has_adults: true}]}
      - input: ref('respondents')
        rows: [{file: survey, county: "09001"}, {file: survey, county: "09120"}]
      - input: ref('file_codes')
        format: csv
        rows: |
          file,is_adjacency,code
          acs,false,09110400101
          both,false,09001
          both,false,09110
          elsewhere,false,19001
    expect:
      rows:
        - file: acs
          cause: >-
            It divides Connecticut into planning regions (09110), but the population is by its
            counties (09001).
        - file: survey
          cause: >-
            It divides Connecticut into planning regions (09120), but the population is by its
            counties (09001).

  - name: people_are_not_counted_under_an_old_and_a_new_code
    model: vintage_problems
    given:
      - *no_tract_mismatches
      - {input: ref('respondents'), rows: []}
      - {input: ref('file_codes'), rows: []}
      - input: ref('code_changes')
        rows:
          - {old_code: "46113", new_code: "46102", change: renamed}
          - {old_code: "51515", new_code: "51019", change: merged}
      - input: ref('population_codes')
        format: sql
        rows: >
          select true as has_adults,
              unnest(['46113', '46102', '51515', '51019', '09001', '09110']) as code
      - input: ref('population_tables')
        format: csv
        rows: |
          level,county,file
          tract,46113,a
          county,46102,b
          county,51515,c
          county,09001,d
          county,09110,e
    expect: {rows: [{file: "a, b"}, {file: "d, e"}]}
