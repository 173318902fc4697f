models:
  - name: education_mix
    description: >
      One row for each measure, stratum and sex. In each draw, the log of the sum over education
      levels of the stratum's share at that level times the level's relative risk.
  - name: education_logits
    description: >
      As `spread_logits`, for `relative_risk`. The values are log risks, and each stratum lists
      women's draws and then men's.
  - name: risk_effects
    description: >
      The effects of `relative_risk` fits in the model's own 4 groups and 12 ages. `risks` holds
      their draws as relative risks.
  - name: standardised_draws
    description: >
      One row for each measure, sex, group and education: the draws of the rate at average poverty,
      with no effect of place, standardised to the European standard population.
  - name: standardised_parts
    description: >
      One row for each measure, state, ZCTA, sex and group. Where the ZCTA crosses states,
      `part_draws` is this state's addition to its rate, and the summaries mean nothing.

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
