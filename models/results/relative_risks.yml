unit_tests:
  - name: a_slope_is_told_for_ten_points_and_a_group_by_its_own_risks
    description: Slopes of 0 and 10 ln 2 give risks of 1 and 2. States are in `state_risks`.
    model: relative_risks
    given:
      - input: ref('risk_effects')
        format: sql
        rows: |
          select
              'm' as measure, 'male' as sex, null as education, *,
              [0, 10 * ln(2)] as draws, [2, 4]::double[] as risks
          from (values ('covariate', 'poverty', null), ('race', null, 'black'), ('state', null, null))
              as terms (term, covariate, race)
    expect:
      rows:
        - {factor: poverty, category: 10 points more, estimate: 1.5}
        - {factor: race, category: black, estimate: 3}
