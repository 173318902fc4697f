unit_tests:
  - name: a_condition_leans_the_mix_towards_those_who_meet_it
    description: >
      Of 12 records of each kind, 6 should meet it. All of the first do and none of the second,
      which gives leans of 22 / 16 and 10 / 16.
    model: measure_mix
    given:
      - {input: ref('measure_factors'), rows: [{measure: m, factor: education, is_used: true}]}
      - input: ref('survey_mix')
        rows:
          - {kind: 1, education: low, income: unknown, share: 0.5}
          - {kind: 2, education: high, income: unknown, share: 0.5}
      - input: ref('screenings')
        format: sql
        rows: |
          select 'm' as measure, 'f' as file, range as record, range < 12 as meets from range(24)
      - input: ref('responses')
        format: sql
        rows: |
          select 'm' as measure, 'f' as file, range as record, 18 as age_from, 24 as age_to,
              'male' as sex, 'white' as race,
              if(range < 12, 'low', 'high') as education, null as income
          from range(24)
      - input: ref('answer_cells')
        rows: [{cell: 0, sex: male, race: white, age_from: 18, age_to: 24, share: 1}]
      - {input: ref('condition_shares'), rows: [{measure: m, cell: 0, share: 0.5}]}
    expect: {rows: [{shares: "[0.6875, 0.3125]"}]}
