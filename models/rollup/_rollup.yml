models:
  - name: group_counts
    description: >
      What one state adds to an area, for everyone and for each age, sex and race group. `counts`
      holds the new cases of every draw, and then the people at risk of every draw.
  - name: incidence_rates
    description: >
      The yearly rate of each area and group, crude and age-adjusted, with the columns of `rates`.
      `population` is the mean number at risk.
  - name: state_parts
    description: >
      One row for each measure, state, area from the tract up, and statistic. Where `is_part`, the
      area crosses states: `population` is the whole area's, `part_draws` is this state's addition
      to its rate, and the summaries mean nothing.
  - name: crossing_rates
    description: >
      One row for each measure, area in several states, and statistic. Parts are added draw by draw
      before they are summarised.
  - name: rates
    description: >
      One row for each measure, area and statistic. `dimension` is `crude`, `adjusted`, `age`, `sex`
      or `race`. Only crude rates from the tract up have `draws`.
