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
  - name: stratum_logits
    description: The strata of every model family, in the form that the roll-up takes.
  - name: spread_logits
    description: >
      One row for each measure and county, listing the draws of each stratum's logit. A stratum is a
      tract, or the county if it has none. The county's part is included, and the cell's is not.
      `tilts` adds to each cell's logit what the stratum's mix and its state's races do, if anything.
  - name: pieces
    description: >
      People by level, area, stratum and cell, from the tract up. Everyone appears once in each
      level, so filter on `level` before adding up.
  - name: area_cells
    description: One row for each area above the tract, with its cells as a list.
  - name: state_pieces
    description: >
      One row for each state, listing the areas that reach into it. An area's `pieces` are its
      people in each of the state's strata, and its `cells` are its people in all.
  - name: prediction_settings
    description: >
      One row for each measure, with only the settings that change its rates once it is fitted.
      `plain_levels` are those that get no subgroups.
  - name: small_levels
    description: Which of `block` and `block_group` the `levels` setting needs. They cost the most.
  - name: county_blocks
    description: One row for each county and level, listing its blocks or block groups with cells.
  - name: state_parts
    description: >
      One row for each measure, state, area from the tract up, and statistic. Where `is_part`, the
      area crosses states: `population` is the whole area's, `part_draws` is this state's addition
      to its rate, and the summaries mean nothing.
  - name: crossing_rates
    description: >
      One row for each measure, area in several states, and statistic. Parts are added draw by draw
      before they are summarised.
  - name: block_rates
    description: >
      One row for each measure, block or block group, and statistic. Their draws are not stored.
  - name: rates
    description: >
      One row for each measure, area and statistic. `dimension` is `crude`, `adjusted`, `age`, `sex`
      or `race`. Only crude rates from the tract up have `draws`.

unit_tests:
  - name: cells_add_their_own_effects
    model: cell_logits
    given:
      - input: ref('measure_cells')
        rows: [{measure: m, cell: 0}, {measure: m, cell: 1}]
      - input: ref('cells')
        rows:
          - {cell: 0, age: 18-24, sex: female, race: white}
          - {cell: 1, age: 18-24, sex: male, race: black}
      - input: ref('effects')
        rows:
          - {measure: m, parameter: a, term: intercept, draws: "[-1, -2]"}
          - {measure: m, parameter: b, term: age, age: 18-24, draws: "[10, 20]"}
          - {measure: m, parameter: c, term: race, race: white, draws: "[100, 200]"}
          - {measure: m, parameter: d, term: age_by_sex, age: 18-24, sex: male, draws: "[3, 5]"}
          - {measure: m, parameter: e, term: age_by_sex, age: 25-29, sex: male, draws: "[7, 7]"}
          - {measure: m, parameter: f, term: county_sd, draws: "[7, 7]"}
          - {measure: other, parameter: a, term: intercept, draws: "[7, 7]"}
    expect:
      rows:
        - {cell: 0, logits: "[109, 218]"}
        - {cell: 1, logits: "[12, 23]"}

  - name: counties_add_state_county_and_covariates
    model: county_logits
    given:
      - input: ref('county_cells')
        rows:
          - {state: "19", county: "19001", cell: 0}
          - {state: "19", county: "19001", cell: 1}
          - {state: "20", county: "20", cell: 0}
      - input: ref('county_covariates')
        rows:
          - {county: "19001", covariate: poverty, value: 0.25}
          - {county: "19001", covariate: unused, value: 9}
          - {county: "20", covariate: poverty, value: 0.5}
      - input: ref('effects')
        rows:
          - {measure: m, parameter: a, term: state, geoid: "19", draws: "[10, 20]"}
          - {measure: m, parameter: b, term: state, geoid: "20", draws: "[30, 40]"}
          - {measure: m, parameter: c, term: county, geoid: "19001", draws: "[100, 200]"}
          - {measure: m, parameter: d, term: covariate, covariate: poverty, draws: "[4, 8]"}
    expect:
      rows:
        - {county: "19001", logits: "[111, 222]"}
        - {county: "20", logits: "[32, 44]"}

  - name: parts_are_added_before_they_are_summarised
    description: The parts move against each other, so the whole has no spread.
    model: crossing_rates
    given:
      - input: ref('state_parts')
        format: csv
        rows: |
          measure,state,geoid,dimension,population,is_part,part_draws
          m,19,total,crude,100,true,"[0.125, 0.375]"
          m,20,total,crude,100,true,"[0.375, 0.125]"
          m,19,19,crude,50,false,
    expect:
      format: csv
      rows: |
        geoid,population,estimate,se,ci_lower,ci_upper,draws
        total,100,0.5,0,0.5,0.5,"[0.5, 0.5]"
