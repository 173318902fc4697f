models:
  - name: area_counties
    description: >
      One row for each area from the tract up and county that it reaches. `is_countable` marks
      areas made of whole counties, the only ones whose respondents can be counted.
  - name: area_respondents
    description: >
      Records used, for each measure, countable area and subgroup (empty for everyone). An area with
      none has no row. Records with no county count only in their state and the total.
  - name: filled_areas
    description: >
      One row for each measure and county, tract or ZCTA that takes a covariate, education or income
      from the area around it, where the measure's model uses that.
  - name: area_flags
    description: >
      One row for each measure and area from the tract up, with the flags that do not depend on the
      rate.
  - name: flagged_rates
    description: >
      One row for each measure, area and crude or subgroup rate, with names and flags. A block or
      block group takes its tract's flags. `respondents` is null where it cannot be known.
  - name: closing_lines
    description: The build's closing message, one row a line, to be sorted by `section`.

unit_tests:
  - name: an_area_is_filled_in_only_for_measures_that_use_what_it_lacks
    model: filled_areas
    given:
      - input: ref('effects')
        rows: [{measure: slope, covariate: poverty}, {measure: risk, sex: male, education: college}]
      - input: ref('county_covariates')
        rows:
          - {county: "19001", covariate: poverty, filled: false}
          - {county: "19003", covariate: poverty, filled: true}
          - {county: "19005", covariate: rent, filled: true}
      - input: ref('stratum_covariates')
        rows: [{stratum: "19001000100", covariate: poverty, filled: true}]
      - input: ref('stratum_education')
        rows:
          - {stratum: "19001000100", sex: male, education: college, filled: false}
          - {stratum: "19001000200", sex: male, education: college, filled: true}
      - {input: ref('filled_shares'), rows: [{factor: income, stratum: "19001000300"}]}
      - input: ref('measure_factors')
        rows:
          - {measure: mix, factor: income, is_used: true}
          - {measure: slope, factor: income, is_used: false}
      - {input: ref('stratum_zctas'), rows: [{stratum: "19001000300", zcta: "50001"}]}
    expect:
      format: csv
      rows: |
        measure,level,geoid
        slope,county,19003
        slope,tract,19001000100
        risk,tract,19001000200
        mix,tract,19001000300
        mix,zcta,50001

  - name: areas_are_flagged_by_what_they_rest_on
    model: area_flags
    given:
      - input: ref('areas')
        rows: []
      - input: ref('area_counties')
        format: csv
        rows: |
          level,geoid,state,county
          county,19001,19,19001
          county,19003,19,19003
          state,20,20,20001
          total,total,19,19001
          total,total,20,20001
      - input: ref('survey_cells')
        rows: [{measure: m, state: "19", county: "19001"}, {measure: bad, state: "19"}]
      - input: ref('fitted')
        rows:
          - {measure: m, converged: true, has_counties: true}
          - {measure: bad, converged: false, has_counties: false}
      - input: ref('study_measures')
        rows: [{measure: m}, {measure: bad}]
      - {input: ref('thin_data'), rows: []}
      - {input: ref('in_group_quarters'), rows: []}
      - {input: ref('filled_areas'), rows: [{measure: m, level: county, geoid: "19003"}]}
    expect:
      rows:
        - {measure: m, geoid: "19001", flags: ""}
        - {measure: m, geoid: "19003", flags: no respondents in the county; covariate filled in}
        - {measure: m, geoid: "20", flags: no respondents in the state}
        - {measure: m, geoid: total, flags: no respondents in some of its states}
        - measure: bad
          geoid: "19001"
          flags: survey names no county, so county spread is assumed; fit did not converge
        - measure: bad
          geoid: "19003"
          flags: survey names no county, so county spread is assumed; fit did not converge
        - {measure: bad, geoid: "20", flags: no respondents in the state; fit did not converge}
        - measure: bad
          geoid: total
          flags: no respondents in some of its states; fit did not converge

  - name: a_conditional_universe_is_flagged
    model: area_flags
    given:
      - {input: ref('study_measures'), rows: [{measure: m, among: who smoke}]}
      - {input: ref('area_counties'), rows: [{level: state, geoid: "19", state: "19"}]}
      - {input: ref('survey_cells'), rows: [{measure: m, state: "19"}]}
      - {input: ref('fitted'), rows: [{measure: m, converged: true}]}
      - {input: ref('areas'), rows: []}
      - {input: ref('thin_data'), rows: []}
      - {input: ref('in_group_quarters'), rows: []}
      - {input: ref('filled_areas'), rows: []}
    expect:
      rows:
        - flags: share in the universe is from the survey, the same in every area

  - name: rates_are_flagged_and_blocks_follow_their_tract
    model: flagged_rates
    given:
      - input: ref('rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,population,estimate,se
          m,block,190010001001001,crude,,48,0.25,0.08
          m,tract,19001000100,crude,,50,0.25,0.07
          m,tract,19001000100,adjusted,,50,0.25,0.07
          m,county,19001,crude,,400,0.25,0.08
      - input: ref('area_flags')
        format: csv
        rows: |
          measure,level,geoid,name,is_countable,partly_covered,flags
          m,tract,19001000100,Tract 1,false,true,inherited
          m,county,19001,Adair,true,false,
      - input: ref('area_respondents')
        rows: []
    expect:
      format: csv
      rows: |
        name,cases,respondents,flags
        "Block 1001, Tract 1",12,,fewer than 50 adults; wide interval; inherited
        Tract 1,12.5,,partly covered; inherited
        Adair,100,0,wide interval
