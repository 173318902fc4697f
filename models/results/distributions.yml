models:
  - name: distributions
    description: >
      How the crude rates of `estimates` spread over areas: one row for each measure and level.
      Every area counts once, whatever its population.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: level, data_type: varchar, description: '{{ doc("level") }}'}
      - {name: areas, data_type: integer, description: "Areas with people."}
      - {name: minimum, data_type: double, description: "The lowest rate."}
      - {name: lower_quartile, data_type: double, description: "The 25th percentile."}
      - {name: median, data_type: double, description: "The 50th percentile."}
      - {name: mean, data_type: double, description: "The plain mean."}
      - {name: upper_quartile, data_type: double, description: "The 75th percentile."}
      - {name: maximum, data_type: double, description: "The highest rate."}
