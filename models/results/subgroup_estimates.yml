models:
  - name: subgroup_estimates
    description: >
      Crude rates for each age, sex and race group with people, in counties and larger areas and in
      the levels named by `subgroup_levels`.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: '{{ doc("level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: dimension, data_type: varchar, description: "`age`, `sex` or `race`."}
      - {name: subgroup, data_type: varchar,
         description: "The group, such as `25-29`, `female` or `hispanic`."}
      - {name: population, data_type: double, description: '{{ doc("population") }}'}
      - {name: cases, data_type: double, description: '{{ doc("cases") }}'}
      - {name: estimate, data_type: double, description: '{{ doc("estimate") }}'}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: respondents
        data_type: integer
        description: "Records used. Null if fewer than `min_respondents`, or if the area splits a county."
      - {name: flags, data_type: varchar, description: '{{ doc("flags") }}'}
