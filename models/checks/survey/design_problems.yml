unit_tests:
  - name: a_lonely_stratum_is_a_problem_on_request
    model: design_problems
    given:
      - {input: ref('study_measures'), rows: [{lonely_psu: fail}]}
      - input: ref('survey_design')
        rows:
          - {file: lonely, state: "19", stratum: 1, stratum_psus: 1}
          - {file: paired, state: "19", stratum: 2, stratum_psus: 2}
    expect: {rows: [{file: lonely}]}
