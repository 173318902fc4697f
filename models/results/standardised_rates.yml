unit_tests:
  - name: the_ratio_is_taken_draw_by_draw
    description: The ratios are 4 and 1, though the means are as 2 to 1.
    model: standardised_rates
    given:
      - input: ref('standardised_draws')
        format: sql
        rows: |
          select 'm' as measure, unnest(['male', 'female']) as sex, 'white' as race,
              'all' as education, unnest([[0.5, 0.25], [0.125, 0.25]]::double[][]) as draws
    expect:
      rows: [{estimate: 0.375, male_to_female: 2.5}, {estimate: 0.1875, male_to_female: 2.5}]
