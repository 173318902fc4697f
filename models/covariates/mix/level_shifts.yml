unit_tests:
  - name: a_state_with_no_respondents_takes_the_others_shift
    description: Iowa's table has odds of 3 where its survey has evens. Means keep 12 decimals.
    model: level_shifts
    given:
      - input: ref('area_gaps')
        format: sql
        rows: |
          select 'income' as factor, unnest(['19', '20']) as state, state as geoid, 1 as cut,
              ln(3) as logit, 1 as tile_adults
      - input: ref('survey_levels')
        rows: [{factor: income, state: "19", cut: 1, centre: state, share: 0.5, effective_size: 1.0e+30}]
      - {input: ref('survey_mix'), rows: []}
      - {input: ref('survey_kinds'), rows: []}
      - {input: ref('whole_county_cells'), rows: []}
      - {input: ref('county_cells'), rows: []}
      - {input: ref('coverage'), rows: []}
    expect:
      format: sql
      rows: |
        select 'income' as factor, unnest(['19', '20']) as state, 1 as cut,
            unnest(['state', null]) as centre, unnest([-ln(3), round(-ln(3), 12)]) as shift
