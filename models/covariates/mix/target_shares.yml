unit_tests:
  - name: shares_at_each_level_are_those_between_the_cuts
    description: A state with no table takes its respondents' shares, and half of them did not say.
    model: target_shares
    given:
      - {input: ref('area_gaps'), rows: []}
      - {input: ref('level_shifts'), rows: [{factor: education}]}
      - {input: ref('population_units'), rows: []}
      - input: ref('survey_levels')
        format: csv
        rows: |
          factor,state,cut,share
          education,19,1,0.125
          education,19,2,0.5
          education,19,3,0.75
      - {input: ref('unknown_shares'), rows: [{factor: education, state: "19", unknown_share: 0.5}]}
    expect: {rows: [{geoid: "19", education: "[0.0625, 0.1875, 0.125, 0.125, 0.5]"}]}
