models:
  - name: raw_survey
    description: >
      One row for each survey record, with only the columns that the study needs. A column that a
      file lacks is null, so see `raw_survey_columns` for what each file has.
  - name: raw_survey_columns
    description: One row for each survey file and column in it, whether or not it was read.
  - name: raw_population
    description: >
      One row for each count in the population files. Tables and levels overlap, so the counts do
      not add up to the population.
  - name: raw_census_tables
    description: The Census tables that each file gives for each county and level.
  - name: raw_acs
    description: One row for each area and line of an ACS table of poverty, education or income.
  - name: raw_covariates
    description: One row for each area and covariate in the SAIPE, USDA, plain and other ACS tables.
  - name: raw_education
    description: One row for each area, sex and level of education in the plain education tables.
  - name: raw_income
    description: One row for each area and range of household income in the plain income tables.
  - name: raw_zcta_counties
    description: One row for each ZCTA and county in the relationship files, with its people.
  - name: raw_areas
    description: One row for each area and larger area, such as a district, that a file puts it in.
  - name: raw_adjacency
    description: One row for each pair of neighbouring counties, in the population's codes.
  - name: raw_names
    description: One row for each name that a file gives an area. An area may have several.
  - name: raw_boundaries
    description: One row for each feature, with every value that may be its area's code.
  - name: raw_later_population
    description: >
      The county estimates of `population_year`, if the population is carried to it. `raw_population`
      then has those of the smaller areas' year.
  - name: raw_account
    description: One row for each thing that a reader tells of a file, such as a column's part.
  - name: raw_survey_notes
    description: One row for each thing that the reader assumed of a survey file.
