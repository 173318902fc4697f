models:
  - name: group_counts
    description: >
      What one state adds to an area, for everyone and for each age, sex and race group. `counts`
      holds the new cases of every draw, and then the people at risk of every draw.
  - name: incidence_rates
    description: >
      The yearly rate of each area and group, crude and age-adjusted, with the columns of `rates`.
      `population` is the mean number at risk.
  - name: area_tracts
    description: >
      One row for each area above the tract and each stratum in it. `cells` is null if the whole
      stratum lies in the area, and otherwise lists the people who do.
  - name: rolled_draws
    description: >
      One row for each measure, state, area above the tract and statistic: in each draw, the mean of its parts' rates,
      weighted by people. Only dbt can query it.
  - name: rolled_rates
    description: >
      The summaries of `rolled_draws`. Where `is_part`, the area crosses states, and the row is of
      its people in this state, with every statistic's draws in `part_draws`.
  - name: crossing_rates
    description: >
      One row for each measure, area in several states, and statistic. Parts are averaged draw by draw
      before they are summarised.
  - name: large_rates
    description: The rows of `rates` from the tract up.
  - name: paired_rates
    description: The rows of `rates` without draws, and with each age-adjusted rate beside its crude one.
  - name: rates
    description: >
      One row for each measure, area and statistic. `dimension` is `crude`, `adjusted`, `age`, `sex`
      or `race`. Only crude rates from the tract up have `draws`.
