models:
  - name: in_group_quarters
    description: One row for each area, from the tract up, in which most people live in group quarters.
  - name: covariate_sources
    description: >
      The kinds of table that give each covariate. Only the `chosen` one is used: the finest within
      the study, and C17002 on a tie. `digits` is the length of its finest codes, or 10 for
      the parts of ZCTAs.
  - name: area_covariates
    description: >
      The values that the chosen source gives or implies for tracts, parts of ZCTAs, counties,
      states and the `total`, averaged upward by population. Nothing is filled in yet.
  - name: county_covariates
    description: >
      A value for every county in the population or the covariate files. `filled` marks one taken
      from the state or the overall mean. `rural_urban` is a category from 1 to 9, not a quantity,
      and is in no other table of covariates.
  - name: county_rural_urban
    description: >
      The rural-urban code of every county. One that has none is `filled` with the commonest code
      of its state, or else of all counties. Empty if the study gives no codes.
  - name: state_covariates
    description: A value for every state, over the whole state where the files allow.
  - name: stratum_covariates
    description: >
      A value for every stratum. `filled` marks one taken from a larger area, unless the source
      stops at that larger level everywhere.
  - name: area_education
    description: >
      Each sex's share at each level of education, for the strata, counties and states that the
      tables give or imply, and for the total, whose code is empty. A share of 0 has no row.
  - name: stratum_education
    description: >
      Four shares that add to 1 for every stratum and sex, from the smallest area at or around it
      with people in the education tables. `filled` marks those from a larger area than the tables
      give for other strata. Empty if the study has no education table.
  - name: zcta_part_covariates
    description: Each part of a ZCTA has the ZCTA's value, and its own share of the ZCTA's weight.
