unit_tests:
  - name: another_census_is_told_from_a_file_that_covers_more_or_less
    model: tract_mismatches
    given:
      - input: ref('recodings')
        rows: [{file: recoded, given: "19001000109", used: "19001000100"}]
      - input: ref('population_tables')
        rows: [{county: "19001", level: tract, file: tract_table}]
      - input: ref('population_areas')
        rows: [{county: "19001", level: tract, geoid: "19001000201", finest: false}]
      - input: ref('population_codes')
        format: csv
        rows: |
          code,has_adults
          19001000100,true
          19001000200,true
          19001000300,false
      - input: ref('file_codes')
        format: csv
        rows: |
          file,code
          split,19001000101
          split,19001000200
          renumbered,19001000700
          renumbered,19001000800
          recoded,19001000109
          more,19001000100
          more,19001000101
          more,19001000200
          more,19001000700
          less,19001000100
          less,19001000300
          less,19001000700
          less,19001990000
    expect: {rows: [{file: split}, {file: renumbered}, {file: tract_table}]}
