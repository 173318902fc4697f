models:
  - name: cell_logits
    description: >
      One row for each measure and cell: the draws of the intercept plus the cell's age, sex and
      race effects. Place is left to `county_logits`, unless state effects differ by group: then
      each `state` has its own rows. For `relative_risk` all logits are log risks.
  - name: level_logits
    description: >
      For a measure with a mix, one row for each group, factor and level: the draws of what that
      level of education or income adds to a cell's logit. A factor that is not used adds zero.
  - name: mixed_logits
    description: >
      As `cell_logits`, but of the mean rate over a cell's kinds in the survey's own mix. A stratum
      departs from it by its `tilts` in `spread_logits`.
  - name: county_logits
    description: >
      One row for each measure and county: the draws of its state's effect, its own, and its
      covariates' part. A state that is not divided stands as its own county. Fits by sex have a
      row for each.
  - name: spread_logits
    description: The rows of `spread_strata`, listed by measure and county.
  - name: modelled_strata
    description: The rows of `spread_strata`, and those that `education_logits` lists.
  - name: spread_strata
    description: >
      One row for each measure and stratum, with the draws of the stratum's logit. A stratum is a
      tract, or the county if it has none. The county's part is included, and the cell's is not.
      `tilts` adds to each cell's logit what the stratum's mix and its state's races do, if anything.
  - name: pieces
    description: >
      People by level, area, stratum and cell, from the tract up. Everyone appears once in each
      level, so filter on `level` before adding up.
  - name: area_cells
    description: One row for each area above the tract, with its cells as a list.
  - name: tract_cells
    description: >
      One row for each stratum, with its cells as a list. DuckDB reads 2,048 rows at once, so stored
      lists of larger areas would bring the whole country into memory.
  - name: area_parts
    description: >
      One row for each state and area above the tract that reaches into it. Its `pieces` are its rows
      of `area_tracts` in the state, and its `cells` are its people in all.
  - name: state_tracts
    description: One row for each state, listing its rows of `tract_cells`.
  - name: state_areas
    description: As `state_tracts`, and also listing its `areas`, with each tract among them.
  - name: prediction_settings
    description: >
      One row for each measure, with only the settings that change its rates once it is fitted.
      `plain_levels` are those that get no subgroups.
  - name: small_levels
    description: Which of `block` and `block_group` the `levels` setting needs. They cost the most.
  - name: county_blocks
    description: One row for each county and level, listing its blocks or block groups with cells.
  - name: tract_blocks
    description: >
      One row for each tract, with flat lists of its blocks and block groups: their `units` and
      `sizes`, and then that many `cells` and `people` for each in turn.
  - name: stratum_logits
    description: >
      The rows of `spread_logits` and `education_logits` together, or of `benchmarked_logits` for a
      state that has them.
  - name: benchmarked_logits
    description: >
      As `spread_logits`, for the states of `benchmark_rates`. All their strata are shifted alike in
      each draw, so that together they have a draw of the direct rate.
  - name: state_logits
    description: >
      One row for each measure and state, with all that a compiled function needs of the fit: the
      logits of the `cells`, and of the state's `strata`.
  - name: tract_draws
    description: >
      One row for each measure and stratum with people in the universe: the draws of its crude rate,
      which is the mean of its cells' rates, weighted by people. Every larger area's crude rate is
      rolled up from here.
    columns:
      - {name: measure, description: '{{ doc("measure") }}'}
      - {name: state, description: "The state's code."}
      - {name: stratum, description: "The tract, or a county or state that has no smaller areas."}
      - {name: population, description: '{{ doc("population") }}'}
      - {name: estimate, description: '{{ doc("estimate") }}'}
      - {name: se, description: '{{ doc("se") }}'}
      - {name: ci_lower, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, description: '{{ doc("ci_upper") }}'}
      - {name: draws, description: "The rate in each draw. Position n is the same draw in every row."}
      - {name: adjusted, description: "The age-adjusted rate's estimate, error and interval."}
  - name: piece_draws
    description: >
      As `tract_draws`, for an area's piece of a tract that its border cuts. The piece has the
      tract's rate in each cell, and its own people. Only dbt can query it.
  - name: group_draws
    description: >
      One row for each measure, state, area above the tract, and age-adjusted or subgroup rate. For
      `adjusted`, each person is weighted by the standard's share of their age over the whole area's,
      so that states' parts too are averaged by people. Only dbt can query it.
  - name: tract_rates
    description: One row for each measure, tract and subgroup, if `subgroup_levels` asks for them.
  - name: block_summaries
    description: >
      One row for each measure and block or block group, with its crude and age-adjusted rates in
      billionths, and one for each of its subgroups if they are asked for.
  - name: block_pairs
    description: The rows of `block_summaries`, with codes as text and rates as proportions.
  - name: block_rates
    description: >
      One row for each measure, block or block group, and statistic. Their draws are not stored.
