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
          - {measure: m, fit: f, parameter: a, term: intercept, draws: "[-1, -2]"}
          - {measure: m, fit: f, parameter: b, term: age, age: 18-24, draws: "[10, 20]"}
          - {measure: m, fit: f, parameter: c, term: race, race: white, draws: "[100, 200]"}
          - {measure: m, fit: f, parameter: d, term: age_by_sex, age: 18-24, sex: male, draws: "[3, 5]"}
          - {measure: m, fit: f, parameter: e, term: age_by_sex, age: 25-29, sex: male, draws: "[7, 7]"}
          - {measure: m, fit: f, parameter: f, term: county_sd, draws: "[7, 7]"}
          - {measure: other, fit: f, parameter: a, term: intercept, draws: "[7, 7]"}
    expect:
      rows:
        - {cell: 0, logits: "[109, 218]"}
        - {cell: 1, logits: "[12, 23]"}
