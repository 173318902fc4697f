models:
  - name: notices
    description: What the build had to assume or leave out. The closing message prints the same.
    columns:
      - {name: measure, data_type: varchar,
         description: "The measure that it concerns. Null for the whole study."}
      - {name: message, data_type: varchar, description: "The notice."}
