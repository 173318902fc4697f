unit_tests:
  - name: education_levels_are_mixed_as_risks_not_as_logs
    description: Half at risk 1 and half at risk 3 make 2. In the second draw, 0.5 + 0.5 x 1 is 1.
    model: education_mix
    given:
      - input: ref('effects')
        rows:
          - {measure: m, sex: male, term: education, education: high_school, draws: "[5, 5]"}
          - {measure: m, sex: male, term: education, education: some_college, draws: "[5, 5]"}
          - measure: m
            sex: male
            term: education
            education: college
            draws: "[1.0986122886681098, 0]"
      - input: ref('stratum_education')
        rows:
          - {state: "19", stratum: a, sex: male, education: less_than_high_school, share: 0.5}
          - {state: "19", stratum: a, sex: male, education: college, share: 0.5}
          - {state: "19", stratum: a, sex: female, education: college, share: 1}
    expect:
      rows:
        - {stratum: a, sex: male, log_mix: "[0.6931471805599453, 0]"}
