unit_tests:
  - name: areas_are_flagged_by_what_they_rest_on
    model: area_flags
    given:
      - {input: ref('answer_cells'), rows: []}
      - {input: ref('area_links'), rows: []}
      - {input: ref('answer_areas'), rows: []}
      - input: ref('areas')
        rows: []
      - input: ref('area_counties')
        format: csv
        rows: |
          level,geoid,state,county
          county,19001,19,19001
          county,19003,19,19003
          state,20,20,20001
          total,total,19,19001
          total,total,20,20001
      - input: ref('survey_cells')
        rows: [{measure: m, state: "19", county: "19001"}, {measure: bad, state: "19"}]
      - input: ref('fitted')
        rows:
          - {measure: m, converged: true, has_counties: true}
          - {measure: bad, converged: false, has_counties: false}
      - input: ref('study_measures')
        rows: [{measure: m}, {measure: bad}]
      - &no_thin_data {input: ref('thin_data'), rows: []}
      - &no_in_group_quarters {input: ref('in_group_quarters'), rows: []}
      - {input: ref('filled_areas'), rows: [{measure: m, level: county, geoid: "19003"}]}
    expect:
      rows:
        - {measure: m, geoid: "19001", flags: ""}
        - {measure: m, geoid: "19003", flags: no respondents in the county; covariate filled in}
        - {measure: m, geoid: "20", flags: no respondents in the state}
        - {measure: m, geoid: total, flags: no respondents in some of its states}
        - measure: bad
          geoid: "19001"
          flags: survey names no county, so county spread is assumed; fit did not converge
        - measure: bad
          geoid: "19003"
          flags: survey names no county, so county spread is assumed; fit did not converge
        - {measure: bad, geoid: "20", flags: no respondents in the state; fit did not converge}
        - measure: bad
          geoid: total
          flags: no respondents in some of its states; fit did not converge

  - name: a_conditional_universe_is_flagged
    model: area_flags
    given:
      - {input: ref('answer_cells'), rows: []}
      - {input: ref('area_links'), rows: []}
      - {input: ref('answer_areas'), rows: []}
      - {input: ref('study_measures'), rows: [{measure: m, among: who smoke}]}
      - {input: ref('area_counties'), rows: [{level: state, geoid: "19", state: "19"}]}
      - {input: ref('survey_cells'), rows: [{measure: m, state: "19"}]}
      - {input: ref('fitted'), rows: [{measure: m, converged: true}]}
      - {input: ref('areas'), rows: []}
      - *no_thin_data
      - *no_in_group_quarters
      - {input: ref('filled_areas'), rows: []}
    expect:
      rows:
        - flags: share in the universe is from the survey, the same in every area
