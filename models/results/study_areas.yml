models:
  - name: study_areas
    description: One row for each area from tract up, whatever the measure.
    columns:
      - {name: level, data_type: varchar, description: '{{ doc("level") }}'}
      - {name: geoid, data_type: varchar, description: '{{ doc("geoid") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: state, data_type: varchar,
         description: "The code of the state that holds most of its adults. Null for `total`."}
      - {name: postal_code, data_type: varchar, description: "That state's two letters."}
      - {name: adults, data_type: double,
         description: "Its people aged 18 and over, in the population files."}
      - {name: people, data_type: double,
         description: "Its people of all ages. Null where the population files count only adults."}
