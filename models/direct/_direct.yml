models:
  - name: survey_design
    description: >
      One row for each record with a weight, whatever it answered, with its age group and with its
      stratum and PSU numbered apart by state and year. `stratum_psus` counts the stratum's PSUs.
  - name: direct_records
    description: One row for each measure and record in its universe, with pooled weight and groups.
  - name: records_at_risk
    description: >
      For `incidence`: the rows of `direct_records` that are non-cases or new cases, in the states
      and years with ages at onset. A new case's weight is halved for a half case, and raised to
      stand for the cases whose onset is unknown.
  - name: stratum_totals
    description: >
      One row for each measure, stratum and domain: everyone, a county, one of the survey's own
      areas, or an age, sex or race group.
      It holds the sums, squares and products of its PSUs' pooled weights of cases and of
      others, which give the variance at any rate. Weights are in an arbitrary unit.
  - name: direct_variances
    description: >
      One row for each measure, area and group with respondents: the weighted rate and its variance
      by Taylor linearisation, with PSUs taken as drawn with replacement. `year` is null for the
      pool, and with `by_year` each crude rate also has a row for each year.
  - name: direct_rates
    description: The rows of `direct_variances`, with Korn-Graubard intervals and NCHS verdicts.
  - name: shown_direct_rates
    description: >
      `direct_rates`, without the figures of any row that could give a respondent away. Nothing
      that is published reads `direct_rates` itself.
  - name: benchmark_rates
    description: >
      One row for each measure with `benchmark`, state that the study holds whole, and year, or null
      for the pool: the published direct rate that its areas must add up to.
