models:
  - name: stg_population
    description: >
      One count of people from the population files. `race` is one of the 8 groups, except in
      P12A-G, where it includes Hispanic people. `family` joins the tables that only together count
      everyone. `county` holds the state's code in a state's own rows.
  - name: stg_covariates
    description: >
      One value for each area, covariate and kind of source. From ACS table C17002, `poverty` is the
      share under 150% of the poverty line, and from B17001 and S1701 under 100%. `weight` is the
      table's total.
  - name: stg_education
    description: >
      People by area, sex and four levels of education, from ACS table B15002 and the plain tables.
      An associate's degree counts as some college, as it does in the survey.
  - name: stg_zcta_counties
    description: >
      The part of a ZCTA in one county, with its people of all ages and their `share` of the ZCTA's.
      `geoid` is the county's code followed by the ZCTA's.
  - name: stg_areas
    description: The share of an area that lies in a district or another mapped area.
  - name: stg_adjacency
    description: Each pair of neighbouring counties, once in each direction.
  - name: stg_income
    description: >
      Households by area and range of yearly income, from B19001 and the plain tables.
      `income_under` is null in the open range at the top.
  - name: stg_survey
    description: >
      One row for each survey record, with each year's column names brought to one set. Values are
      still CDC's codes. Race has two columns, because codes 3 to 5 changed meaning in 2013.
