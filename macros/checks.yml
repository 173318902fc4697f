macros:
  - name: unless_allowed
    description: A query of problems that the study's `allow` can lift. Each fix names the setting.
    arguments:
      - {name: name, type: string, description: The name to give under `allow`.}
      - {name: rows, type: any, description: "A table or CTE of `file`, `cause` and `fix`."}
  - name: column_for
    description: A subquery of the survey files' own names for an item, as text for a message.
    arguments: [{name: item, type: string, description: "SQL for the item, such as `'sex'`."}]
  - name: age_band
    description: The band of an age, out of 18-24, 25-44, 45-64 and 65+. A null stays null.
    arguments: [{name: age, type: string, description: SQL for the age in years.}]
