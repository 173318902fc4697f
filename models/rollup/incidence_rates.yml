unit_tests:
  - name: yearly_rates_are_new_cases_over_people_at_risk
    description: >
      The young have rates of 1/16 and the old of 1/4, and the standard weighs them 3 to 1, which
      gives 7/64. The old are counted in two states.
    model: incidence_rates
    given:
      - input: ref('group_counts')
        format: sql
        rows: |
          select 'm' as measure, 'total' as level, 'total' as geoid, state, dimension, subgroup,
              counts::double[] as counts
          from (values
              ('19', 'crude', '', [96, 96, 1152, 1152]), ('20', 'crude', '', [32, 32, 128, 128]),
              ('19', 'age', '20-44', [64, 64, 1024, 1024]),
              ('19', 'age', '65+', [32, 32, 128, 128]), ('20', 'age', '65+', [32, 32, 128, 128])
          ) as t (state, dimension, subgroup, counts)
      - input: ref('measure_cells')
        rows:
          - {measure: m, cell: 0, standard_share: 0.375}
          - {measure: m, cell: 1, standard_share: 0.5}
          - {measure: m, cell: 2, standard_share: 0.125}
      - input: ref('cell_groups')
        rows:
          - {measure: m, cell: 0, age: 20-44}
          - {measure: m, cell: 1, age: 45-64}
          - {measure: m, cell: 2, age: 65+}
    expect:
      format: csv
      rows: |
        dimension,population,estimate,ci_upper
        crude,1280,0.1,0.1
        age,1024,0.0625,0.0625
        age,256,0.25,0.25
        adjusted,1280,0.109375,0.109375
