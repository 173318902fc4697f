models:
  - name: kinds
    description: The 30 kinds of person within a cell, by education and then household income.
  - name: banded_cells
    description: The cells, each with its age band, and the group that its band and race make.
  - name: survey_kinds
    description: >
      Respondents by state, county, cell and kind, whatever they answered. Weights have a mean of 1
      in each state and year.
  - name: survey_mix
    description: Each kind's `share` of each cell in the survey, smoothed where a cell is thin.
  - name: group_mix
    description: One row for each group, with its shares as a list by kind. Raking works on groups.
  - name: counted_shares
    description: >
      From the education and income tables, one row for each area and cut: the share at that level
      or a lower one. `adults` is roughly how many the table stands for.
  - name: implied_shares
    description: Rows like those of `counted_shares`, from median income, poverty or both.
  - name: given_shares
    description: >
      One row for each factor, cut and tract or larger area: the share at or below the cut, from the
      one source that serves the factor. An area whose table counts under 50 people has none.
  - name: table_reach
    description: >
      One row for each factor or covariate, and county or state that it has values in. `in_parts` is
      about the share of the area's adults that smaller areas' values cover. `is_whole` says that
      the whole area's value is known, whichever of its parts the study holds.
  - name: area_shares
    description: >
      The given shares, and their means over counties and states. The rows with `tile_adults` above
      zero hold each state's people once.
  - name: survey_levels
    description: >
      One row for each factor, state and cut: the survey's own share below it, among those who said.
      `centre` is what the tables are set beside: the `state`, its whole `counties`, or nothing.
  - name: unknown_shares
    description: >
      One row for each factor and state: the share of its respondents who did not say. A state with
      none takes the median of the others.
  - name: area_gaps
    description: >
      The logit of each area's share below each cut, once its gap from the state has lost the low
      income that is `left_out` as students', and is widened for those who did not say.
  - name: level_shifts
    description: >
      One row for each factor, state and cut: what moves those logits to the survey's level. The ACS
      counts households, ages 25 and over, and another year's dollars. A state with few respondents
      or no centre follows the others. A factor with no centre in any state has no rows.
  - name: target_shares
    description: One row for each state, county and stratum with values, listing its share at each level.
  - name: county_leans
    description: >
      One row for each county: a factor for each kind, by which the survey's mix gives the county's
      people their target shares. All are 1 if it has no target.
  - name: stratum_leans
    description: One row of leans for each stratum. A factor with no target keeps the county's.
  - name: stratum_mix
    description: >
      Each kind's share of each cell in each stratum, for reading. It has 6,240 rows a stratum, so
      filter it. The rates use `stratum_leans` and `measure_mix`, which hold the same.
  - name: filled_shares
    description: The strata that have no shares of a factor, where others of their size do.
  - name: measure_factors
    description: >
      One row for each measure and factor that its `socioeconomic` setting allows. `is_used` needs
      half the measure's records to give it, and a table.
  - name: measure_mix
    description: >
      For each measure that uses a factor, and each cell: the list of its kinds' shares. For a rate
      among people with a condition, they are the shares among those people.
