unit_tests:
  - name: an_assignment_file_must_list_every_block_of_its_tracts
    model: block_problems
    given:
      - {input: ref('recodings'), rows: []}
      - {input: ref('vintage_problems'), rows: []}
      - {input: ref('geography_problems'), rows: []}
      - input: ref('input_tables')
        rows:
          - {file: census, format: block assignment file}
          - {file: own, format: plain areas table}
      - input: source('files', 'areas')
        rows: [{file: census, geoid: "190010001001000"}, {file: own, geoid: "190010001001000"}]
      - input: ref('population_units')
        format: csv
        rows: |
          state,level,stratum,geoid
          19,block,19001000100,190010001001000
          19,block,19001000100,190010001002000
          19,block,19001000200,190010002001000
    expect:
      rows:
        - file: census
          cause: >-
            It lacks 1 of the population's blocks in the tracts that it lists: 190010001002000.
            Blocks are renumbered at each census.
