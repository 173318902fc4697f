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
