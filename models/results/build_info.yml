models:
  - name: build_info
    description: One row that says how these results were made.
    columns:
      - {name: format_version, data_type: integer, description: The version of this file's layout.}
      - {name: is_demo, data_type: boolean,
         description: "True for the demo, whose places and figures are invented."}
      - {name: package_versions, data_type: varchar,
         description: "The versions of Python and the main packages, as JSON."}
      - {name: settings, data_type: varchar,
         description: "The study's settings with their defaults filled in, as JSON."}
      - name: inputs
        data_type: struct(file varchar, role varchar, format varchar, sha256 varchar)[]
        description: "Each input file, what it was read as, and its SHA-256."
      - name: geography_vintage
        data_type: varchar
        description: >
          The census whose area codes are used, as the files' formats or else `population_year`
          show it, or `unknown`.
      - name: population_year
        data_type: integer
        description: "The year of the people counted. Null if the population files do not state it."
