models:
  - name: standardised_rates
    description: >
      For `relative_risk` measures: rates by sex, group and education, standardised to the 1976
      European standard population. They hold at average poverty, with no effect of place.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - name: race
        data_type: varchar
        description: >
          `white`, `black`, `hispanic` or `other`, which holds the five remaining groups.
      - {name: education, data_type: varchar, description: "The education level."}
      - {name: estimate, data_type: double, description: "The posterior mean of the rate."}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: male_to_female
        data_type: double
        description: >
          The posterior mean of men's rate over women's. It is the same in both sexes' rows.
      - {name: male_to_female_ci_lower, data_type: double,
         description: "The lower end of the ratio's 95% interval."}
      - {name: male_to_female_ci_upper, data_type: double,
         description: "The upper end of the ratio's 95% interval."}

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
