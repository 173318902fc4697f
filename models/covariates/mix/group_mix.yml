unit_tests:
  - name: cells_count_by_their_weight_and_one_more
    description: The first kind has (0.5 + 3 x 0.25) / 4.
    model: group_mix
    given:
      - input: ref('survey_mix')
        format: csv
        rows: |
          cell,kind,weight,share
          0,1,0,0.5
          0,2,0,0.5
          1,1,1,0.25
          1,2,1,0.75
    expect: {rows: [{shares: "[0.3125, 0.6875]"}]}
