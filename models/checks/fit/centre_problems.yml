unit_tests:
  - name: a_slope_needs_the_whole_of_a_cut_county_and_a_named_factor_its_table
    model: centre_problems
    given:
      - {input: ref('study_facts'), rows: [{study_file: study.yml}]}
      - {input: ref('states'), rows: []}
      - {input: ref('level_shifts'), rows: []}
      - {input: ref('coverage'), rows: [{geoid: "19001", share: 0.4}]}
      - {input: ref('study_measures'), rows: [{measure: m, as_published: false, slopes: limited}]}
      - input: ref('measure_factors')
        rows: [{measure: m, factor: education, is_named: true, is_in_survey: true, is_used: false}]
      - input: ref('survey_areas')
        rows: [{county: "19001"}, {county: "19003"}, {county: "19005"}]
      - input: ref('table_reach')
        format: csv
        rows: |
          subject,is_factor,geoid,in_parts,is_whole
          poverty,false,19001,0.4,false
          poverty,false,19003,1,true
          poverty,false,19005,1,true
    expect:
      rows:
        - cause: >-
            The poverty that the files give covers only about 40% of the adults of area 19001, so
            nothing says how these areas compare with the rest of it.
        - cause: The measure `m` has `education` under `socioeconomic`, but no table gives it for areas.
