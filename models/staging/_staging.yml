models:
  - name: study_facts
    description: The one row of `build_facts`, without what changes with the list of measures.
    columns:
      - {name: format_version, description: Of the results file.}
      - {name: is_demo, description: Whether the study is the demo.}
      - {name: min_respondents, description: The setting.}
      - {name: computes_county, description: Whether an expression gives respondents' counties.}
      - {name: study_file, description: Its path.}
      - {name: population_year, description: "The setting, or empty."}
      - {name: levels, description: The setting.}
      - {name: subgroup_levels, description: The setting.}
      - {name: allow, description: The setting.}
  - name: stg_survey
    description: >
      One row for each survey record, with each year's column names brought to one set. Values are
      still CDC's codes, including those for "don't know".
    columns:
      - {name: file, description: '{{ doc("file") }}'}
      - {name: record, description: '{{ doc("record") }}'}
      - {name: state_code, description: The state's FIPS code as a number.}
      - {name: county_code, description: "Three digits, or five in a state's own file."}
      - {name: weight, description: The first of CDC's weights that the record has.}
      - {name: stratum, description: '{{ doc("sampling_stratum") }}'}
      - {name: psu, description: "The primary sampling unit, or else the sequence number."}
      - {name: sequence_number, description: "`SEQNO`. CDC's start with the survey year."}
      - {name: interview_year, description: A survey year's last interviews fall in the next.}
      - {name: stated_year, description: The survey year where a column gives it.}
      - {name: age, description: Age in years.}
      - {name: age_stops_at_80, description: True if an age of 80 means 80 or over.}
      - {name: age_code, description: The five-year group. 14 is unknown.}
      - {name: sex_code, description: 1 is male and 2 female.}
      - {name: race_code_to_2012, description: "`RACE2`. Codes 3 to 5 changed meaning in 2013."}
      - {name: race_code, description: "`_RACE`, from 2013."}
      - {name: spare_race_code, description: "CDC's other race columns, in the codes of `_RACE`."}
      - {name: education_code, description: "`EDUCA`, from 1 to 6."}
      - {name: education_group, description: CDC's four computed groups.}
      - {name: income_code, description: "CDC's code, or dollars in a user's own file."}
      - {name: income_group, description: "CDC's computed groups, with no cut at $75,000."}
      - {name: education_text, description: "`EDUCA` as text, since it may hold words."}
      - {name: income_text, description: "Income as text, since it may hold a range."}
      - {name: given_year, description: "The year by `survey_columns`' SQL, which outranks others."}
      - {name: band_from, description: The youngest age of a band that is given in words.}
      - {name: band_to, description: Its oldest. An open band ends at 120.}
      - {name: race_groups, description: "In a file with fewer races, such as `asian+nhpi`."}
      - {name: areas, description: "The `level` and `code` of each of the survey's own areas."}
      - {name: metro, description: "`_MMSA`, in a SMART metro file."}
      - {name: metro_name, description: "`MMSANAME`, which names the metro's states."}
  - name: survey_items
    description: The columns that each survey file gives for each item, such as the county.
    columns:
      - &file {name: file, description: '{{ doc("file") }}'}
      - {name: item, description: "What the columns give, such as `sex`."}
      - {name: names, description: "The file's own names for them, for messages."}
  - name: stg_population
    description: One row for each count of people. Tables and levels overlap, so do not add them up.
    columns:
      - &state {name: state, description: '{{ doc("state") }}'}
      - {name: county, description: "The county's code. A state's or ZCTA's rows have their own."}
      - &level {name: level,
         description: "`state`, `county`, `tract`, `block_group`, `block` or `zcta`."}
      - &geoid {name: geoid, description: '{{ doc("geoid") }}'}
      - {name: unit, description: '{{ doc("unit") }}'}
      - *file
      - &table {name: source_table, description: "A Census table's name, `estimates` or `plain`."}
      - {name: family, description: The tables that only together count everyone.}
      - {name: all_ages, description: "True for P1, P5 and P9, which count children with adults."}
      - {name: by_age, description: False for a count of all adults.}
      - {name: age_from, description: The youngest age counted.}
      - {name: age_to, description: The oldest age counted. An open range ends at 120.}
      - {name: sex, description: Null for both.}
      - {name: race, description: "One of 8 groups, or null. In P12A-G it includes Hispanic people."}
      - {name: race_alone, description: The race whatever the origin.}
      - {name: population, description: People.}
  - name: stg_acs
    description: One row for each file, area and line of an ACS table, in the population's codes.
    columns: [
      *level, *geoid, *table,
      {name: line, description: The line's number. 1 is the total.},
      {name: estimate, description: Null where the Census Bureau gives none.},
      *file,
    ]
  - name: stg_covariates
    description: >
      One value for each area, covariate and kind of source. From ACS table C17002, `poverty` is the
      share under 150% of the poverty line, and from B17001 and S1701 under 100%.
    columns:
      - *level
      - *geoid
      - {name: covariate, description: Its name under `predictors`.}
      - {name: kind, description: The table that it comes from. See `covariate_sources`.}
      - {name: value, description: The value. A share is a proportion.}
      - {name: weight, description: The table's total where it has one.}
      - &conflicting {name: conflicting, description: True if the files give different values.}
      - &files {name: file, description: "The file, or the first and last of several."}
  - name: stg_education
    description: >
      People by area, sex and four levels of education, from ACS tables B15002 and B15003 and the
      plain tables. An associate's degree counts as some college, as it does in the survey.
    columns: [
      *level, *geoid,
      {name: sex, description: '{{ doc("sex") }}'},
      {name: education, description: '{{ doc("education") }}'},
      {name: population, description: People. The ACS counts those aged 25 and over.},
      {name: by_sex, description: False where a count of both sexes was halved.},
      *conflicting, *files,
    ]
  - name: stg_income
    description: Households by area and range of yearly income, from B19001 and the plain tables.
    columns: [
      *level, *geoid,
      {name: income_from, description: The range's lowest income in dollars.},
      {name: income_under, description: Where the next range starts. Null at the top.},
      {name: households, description: Households in the range.},
      *conflicting, *files,
    ]
  - name: stg_zcta_counties
    description: One row for each part of a ZCTA that lies in one county.
    columns:
      - *state
      - {name: geoid, description: The county's code followed by the ZCTA's.}
      - {name: zcta, description: The ZCTA's code.}
      - &county {name: county, description: The county's code.}
      - {name: population, description: People of all ages.}
      - *conflicting
      - *files
      - {name: share, description: The part's share of the ZCTA's people.}
  - name: stg_areas
    description: One row for each area and mapped area that it lies in. Older district plans are left out.
    columns: [
      *state, *level, *geoid,
      {name: target_level, description: "The mapped area's level, such as `district`."},
      {name: target_geoid, description: The mapped area's code.},
      {name: share, description: The share of the area that lies in it.},
      *file,
    ]
  - name: stg_adjacency
    description: Each pair of neighbouring counties, once in each direction.
    columns: [*county, {name: neighbour, description: The other county's code.}]
  - name: stg_names
    description: One row for each name that a file gives an area. `area_names` chooses among them.
    columns: [*level, *geoid, {name: name, description: The name as the file has it.}, *file]
