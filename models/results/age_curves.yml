models:
  - name: age_curves
    description: >
      For `relative_risk` measures: each age's risk against the geometric mean over ages, for each
      sex and group.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - name: race
        data_type: varchar
        description: >
          `white`, `black`, `hispanic` or `other`, which holds the five remaining groups.
      - {name: age, data_type: varchar, description: "The age group, up to `75+`."}
      - {name: estimate, data_type: double, description: "The posterior mean of the relative risk."}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
