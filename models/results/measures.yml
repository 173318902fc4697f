models:
  - name: measures
    description: One row for each measure.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: label, data_type: varchar, description: "What it measures, in words."}
      - name: definition
        data_type: varchar
        description: "The SQL for who is a case and who answered, for each version of the question."
      - name: universe
        data_type: varchar
        description: >
          Whom the rate is among. Where a condition such as high blood pressure narrows it, the
          share of people who meet it comes from the survey, and the rows are flagged.
      - {name: unit, data_type: varchar, description: "The rate's unit."}
      - {name: survey_years, data_type: varchar, description: The survey years of the records used.}
      - {name: records_read, data_type: bigint, description: "Records in the survey files."}
      - {name: records_used, data_type: bigint, description: "Records in the fit."}
      - name: places_id
        data_type: varchar
        description: "PLACES' MeasureId. Null if it has none, or the study changes the ages or sex."
      - {name: category, data_type: varchar,
         description: "A built-in measure's group, in PLACES' words."}
      - name: short_name
        data_type: varchar
        description: "A built-in measure's short title. Null if the study changes the ages or sex."
