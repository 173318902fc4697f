unit_tests:
  - name: changed_codes_are_matched_in_both_directions
    model: code_matches
    given:
      - input: ref('code_changes')
        format: csv
        rows: |
          old_code,new_code,change
          46113,46102,renamed
          02270,02158,renamed
          12025,12086,renamed
          51515,51019,merged
          51560,51005,merged
          02261,02063,split
          02232,02105,split
      - input: ref('population_codes')
        format: csv
        rows: |
          code
          46113
          02158
          51019
          51560
          02261
          02105
    expect:
      format: csv
      rows: |
        given,used,lies_within
        46102,46113,true
        02270,02158,true
        51515,51019,true
        02063,02261,true
        02232,02105,false
