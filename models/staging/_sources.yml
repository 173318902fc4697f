sources:
  - name: files
    description: >
      What the readers make of a study's files: one view for each kind of table, over Parquet in the
      working folder. Each row names its `file`, and codes are still that file's. A hook of
      `input_tables` makes the views, so a model that reads one must descend from `input_tables`.
    tables:
      - name: survey
        description: >
          One row for each respondent's record, which is never published. It has only the columns
          that the study needs. One that a file lacks is null, so see `survey_columns`.
      - name: survey_columns
        description: One row for each survey file and column in it, whether or not it was read.
      - name: survey_notes
        description: One row for each thing that the reader assumed of a survey file.
      - name: population
        description: >
          One row for each count in the population files. Tables and levels overlap, so the counts
          do not add up to the population. A null age, sex, race or origin means all.
      - name: later_population
        description: >
          The county estimates of `population_year`, if the population is carried to it.
          `population` then has those of the smaller areas' year.
      - name: yearly_population
        description: >
          With `by_year`, the counts of each population file that has years: those nearest to the
          survey's, and the study's own.
      - name: census_tables
        description: One row for each file, county, level and Census table, even if it counts nobody.
      - name: acs
        description: One row for each area and line of an ACS table of poverty, education or income.
      - name: covariates
        description: One row for each area and covariate in the SAIPE, USDA, plain and other ACS tables.
      - name: education
        description: One row for each area, sex and education in the plain tables. A null sex is both.
      - name: income
        description: One row for each area and range of household income in the plain income tables.
      - name: zcta_counties
        description: One row for each ZCTA and county in the relationship files, with its people.
      - name: areas
        description: One row for each area and larger area, such as a district, that a file puts it in.
      - name: adjacency
        description: One row for each pair of neighbouring counties. A county may list itself.
      - name: names
        description: One row for each name that a file gives an area. An area may have several.
      - name: boundaries
        description: One row for each feature, with every value that may be its area's code.
      - name: account
        description: One row for each thing that a reader tells of a file, such as a column's part.
