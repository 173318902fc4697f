models:
  - name: account
    description: >
      What the build understood of each file, the population, the survey and each measure, a fact a
      row. `tractwise check` prints the same.
    columns:
      - {name: line, data_type: integer, description: "The order in which to read the rows."}
      - {name: section, data_type: varchar,
         description: "`file`, `population`, `survey` or `measure`."}
      - {name: subject, data_type: varchar,
         description: "The file or the measure, or else the section again."}
      - name: topic
        data_type: varchar
        description: "Such as `taken for`, `column`, `passed over`, `weighted rate` or `predictors`."
      - {name: detail, data_type: varchar, description: "The fact, in words."}
      - {name: value, data_type: double, description: "The fact's main figure, if it has one."}
