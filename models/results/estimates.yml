models:
  - name: estimates
    description: >
      One row for each measure, level and area with people in the measure's universe. Levels
      overlap, so filter on `level` before adding rows up.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: '{{ doc("level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: population, data_type: double, description: '{{ doc("population") }}'}
      - {name: cases, data_type: double, description: '{{ doc("cases") }}'}
      - {name: estimate, data_type: double, description: '{{ doc("estimate") }}'}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: adjusted_estimate, data_type: double,
         description: "The rate adjusted to the ages of the 2000 US standard population."}
      - {name: adjusted_ci_lower, data_type: double,
         description: "The lower end of the age-adjusted rate's 95% interval."}
      - {name: adjusted_ci_upper, data_type: double,
         description: "The upper end of the age-adjusted rate's 95% interval."}
      - {name: respondents, data_type: integer, description: '{{ doc("respondents") }}'}
      - {name: flags, data_type: varchar, description: '{{ doc("flags") }}'}
