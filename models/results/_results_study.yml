models:
  - name: measures
    description: One row for each measure.
    columns:
      - &measure {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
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

  - name: exclusions
    description: >
      The records left out of each measure's fit, under the first reason that applies. With
      `measures.records_used` they add up to `measures.records_read`.
    columns:
      - *measure
      - &reason {name: reason, data_type: varchar, description: "Why they were left out."}
      - &records {name: records, data_type: bigint, description: "How many records."}
      - &weight {name: weight, data_type: double,
         description: "The sum of their survey weights, as in the files. Null for one or two."}

  - name: onset_exclusions
    description: >
      For `incidence`: cases that count towards prevalence, but not towards the share that is new,
      under the first reason that applies.
    columns:
      - *measure
      - *reason
      - *records
      - *weight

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

  - name: notices
    description: What the build had to assume or leave out. The closing message prints the same.
    columns:
      - {name: measure, data_type: varchar,
         description: "The measure that it concerns. Null for the whole study."}
      - {name: message, data_type: varchar, description: "The notice."}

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
