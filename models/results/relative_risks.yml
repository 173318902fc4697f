models:
  - name: relative_risks
    description: >
      For `relative_risk` measures: one row for each sex, factor and category, against white people,
      the lowest education and the most urban counties.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - {name: factor, data_type: varchar,
         description: "`race`, `education`, `rural_urban` or `poverty`."}
      - {name: category, data_type: varchar,
         description: "The group, level or code. For poverty, a share that is 10 points higher."}
      - {name: estimate, data_type: double, description: "The posterior mean of the relative risk."}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
