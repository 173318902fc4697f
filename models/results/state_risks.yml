models:
  - name: state_risks
    description: >
      For `relative_risk` measures: each state's residual relative risk, by sex and group. In
      variant 2 the groups share one.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - name: race
        data_type: varchar
        description: >
          `white`, `black`, `hispanic` or `other`, which holds the five remaining groups.
      - {name: geoid, data_type: varchar, description: "The state's code."}
      - {name: name, data_type: varchar, description: "The state's name."}
      - {name: division, data_type: varchar, description: "Its census division, or `none`."}
      - {name: estimate, data_type: double, description: "The posterior mean of the relative risk."}
      - {name: se, data_type: double, description: '{{ doc("se") }}'}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: verdict, data_type: varchar,
         description: "`higher` or `lower` where the interval excludes 1, and otherwise empty."}
