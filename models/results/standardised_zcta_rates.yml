models:
  - name: standardised_zcta_rates
    description: >
      For `relative_risk` measures: each ZCTA's rate by sex and group, standardised to the 1976
      European standard population. A sex and group with nobody in the ZCTA has no row. The ZCTA's
      flags are in `estimates`.
    columns:
      - name: measure
        data_type: varchar
        description: '{{ doc("measure") }}'
      - name: geoid
        data_type: varchar
        description: "The ZCTA's code."
      - name: sex
        data_type: varchar
        description: "Men and women are fitted apart."
      - name: race
        data_type: varchar
        description: "The model's group: `white`, `black`, `hispanic`, or `other` for the rest."
      - name: population
        data_type: double
        description: "The ZCTA's people of this sex and group, within the measure's ages."
      - name: estimate
        data_type: double
        description: "The posterior mean of the standardised rate."
      - name: se
        data_type: double
        description: '{{ doc("se") }}'
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
