models:
  - name: division_risks
    description: The verdicts of `state_risks`, counted by census division.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: sex, data_type: varchar, description: "Men and women are fitted apart."}
      - name: race
        data_type: varchar
        description: >
          `white`, `black`, `hispanic` or `other`, which holds the five remaining groups.
      - {name: division, data_type: varchar, description: "The census division, or `none`."}
      - {name: states, data_type: bigint, description: "Its states with a row in `state_risks`."}
      - {name: higher, data_type: bigint, description: "Those whose interval lies above 1."}
      - {name: lower, data_type: bigint, description: "Those whose interval lies below 1."}
