unit_tests:
  - name: only_the_same_area_passes_its_values_to_another_code
    model: recodings
    given:
      - input: ref('code_matches')
        rows:
          - {given: "46102", used: "46113", change: renamed}
          - {given: "02232", used: "02105", change: split}
      - input: ref('file_codes')
        format: csv
        rows: |
          file,is_adjacency,code
          values,false,46102940500
          values,false,02232
          both,false,46102
          both,false,46113
          neighbours,true,02232
    expect:
      rows:
        - {file: values, given: "46102940500", used: "46113940500"}
        - {file: neighbours, given: "02232", used: "02105"}
