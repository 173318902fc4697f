models:
  - name: income_problems
    description: Income tables that contradict themselves, or that are of other places.
  - name: centre_problems
    description: >
      Tables that cover only part of a county or state, so that an area's estimate would depend on
      which others are in the study; and a `socioeconomic` setting that the files cannot meet.

unit_tests:
  - name: ranges_of_income_may_touch_but_not_overlap
    model: income_problems
    given:
      - {input: ref('population_units'), rows: [{state: "19"}]}
      - input: ref('stg_income')
        format: csv
        rows: |
          file,level,geoid,income_from,income_under,conflicting
          a.csv,county,19001,0,15000,false
          a.csv,county,19001,15000,,false
          b.csv,county,19003,15000,,false
          b.csv,county,19003,50000,75000,false
          c.csv,county,19005,0,15000,true
    expect:
      rows:
        - {file: b.csv, cause: Ranges of income overlap for county 19003.}
        - {file: c.csv, cause: It gives different counts by income for county 19005.}

  - name: a_slope_needs_the_whole_of_a_cut_county_and_a_named_factor_its_table
    model: centre_problems
    given:
      - {input: ref('build_facts'), rows: [{study_file: study.yml}]}
      - {input: ref('states'), rows: []}
      - {input: ref('level_shifts'), rows: []}
      - {input: ref('coverage'), rows: [{geoid: "19001", share: 0.4}]}
      - input: ref('study_measures')
        rows: [{measure: m, as_published: false, slopes: limited}]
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
