models:
  - name: kinds
    description: The 30 kinds of person within a cell, by education and then household income.
  - name: banded_cells
    description: The cells, each with its age band, and the group that its band and race make.
  - name: survey_kinds
    description: >
      Respondents by state, county, cell and kind, whatever they answered. Weights have a mean of 1
      in each state and year.
  - name: survey_mix
    description: Each kind's `share` of each cell in the survey, smoothed where a cell is thin.
  - name: group_mix
    description: The same shares for each group, as a list by kind. Raking works on groups.
  - name: counted_shares
    description: >
      From the education and income tables, one row for each area and cut: the share at that level
      or a lower one. `adults` is roughly how many the table stands for.
  - name: implied_shares
    description: The same for income, from the median, from poverty, or from both.
  - name: given_shares
    description: >
      Those rows for the one source that serves each factor, by tract or larger area. An area whose
      table counts under 50 people has none.
  - name: table_reach
    description: >
      One row for each factor or covariate, and county or state that it has values in. `in_parts` is
      about the share of the area's adults that smaller areas' values cover. `is_whole` says that
      the whole area's value is known, whichever of its parts the study holds.
  - name: area_shares
    description: >
      The given shares, and their means over counties and states. The rows with `tile_adults` above
      zero hold each state's people once.
  - name: survey_levels
    description: >
      One row for each factor, state and cut: the survey's own share below it, among those who said.
      `centre` is what the tables are set beside: the `state`, its whole `counties`, or nothing.
  - name: unknown_shares
    description: >
      One row for each factor and state: the share of its respondents who did not say. A state with
      none takes the median of the others.
  - name: level_adjustments
    description: >
      What the logit of that share would gain if the state's respondents had the population's ages,
      sexes and races, as when the census is older than the survey. A state that the population
      files hold little of has no rows.
  - name: area_gaps
    description: >
      The logit of each area's share below each cut, once its gap from the state has lost the low
      income that is `left_out` as students', and is widened for those who did not say.
  - name: level_shifts
    description: >
      One row for each factor, state and cut: what moves those logits to the survey's level. The ACS
      counts households, ages 25 and over, and another year's dollars. A state with few respondents
      or no centre follows the others. A factor with no centre in any state has no rows.
  - name: target_shares
    description: One row for each state, county and stratum with values, listing its share at each level.
  - name: county_leans
    description: >
      One row for each county: a factor for each kind, by which the survey's mix gives the county's
      people their target shares. All are 1 if it has no target.
  - name: stratum_leans
    description: The same for each stratum. A factor that it has no target for keeps the county's lean.
  - name: stratum_mix
    description: >
      Each kind's share of each cell in each stratum, for reading. It has 6,240 rows a stratum, so
      filter it. The rates use `stratum_leans` and `measure_mix`, which hold the same.
  - name: filled_shares
    description: The strata that have no shares of a factor, where others of their size do.
  - name: measure_factors
    description: >
      One row for each measure and factor that its `socioeconomic` setting allows. `is_used` needs
      half the measure's records to give it, and a table.
  - name: measure_mix
    description: >
      For each measure that uses a factor, and each cell: the list of its kinds' shares. For a rate
      among people with a condition, they are the shares among those people.
  - name: mix_notices
    description: One row for each thing that the mix used, assumed or left out.

unit_tests:
  - name: income_ranges_are_cut_evenly_and_the_open_one_as_paretos
    description: Half of 10000-19999 is under 15,000, and 7 of 8 from 18,750 are under 75,000.
    model: counted_shares
    given:
      - {input: ref('income_problems'), rows: []}
      - {input: ref('education_problems'), rows: []}
      - input: ref('factor_levels')
        format: csv
        rows: |
          factor,rank,level,under_dollars
          education,1,less_than_high_school,
          education,4,college,
          income,1,0-14999,15000
          income,4,50000-74999,75000
      - input: ref('stg_education')
        format: csv
        rows: |
          geoid,sex,education,population
          a,male,less_than_high_school,10
          a,female,less_than_high_school,15
          a,female,college,75
      - input: ref('stg_income')
        format: csv
        rows: |
          geoid,income_from,income_under,households
          a,0,10000,20
          a,10000,20000,10
          a,75000,,70
          b,18750,,8
    expect:
      format: csv
      rows: |
        factor,geoid,cut,share
        education,a,1,0.25
        education,a,2,0.25
        education,a,3,0.25
        income,a,1,0.25
        income,a,4,0.3
        income,b,1,0
        income,b,4,0.875

  - name: an_area_that_lacks_a_median_or_poverty_goes_by_the_other
    description: The cut is the median, so half lie below it. A null must not become a bound.
    model: implied_shares
    given:
      - {input: ref('raw_acs'), rows: []}
      - {input: ref('factor_levels'), rows: [{rank: 1, under_dollars: 15000}]}
      - input: ref('covariate_sources')
        rows:
          - {covariate: poverty, kind: tract, chosen: true}
          - {covariate: median_income, kind: tract, chosen: true}
      - input: ref('stg_covariates')
        format: csv
        rows: |
          kind,level,geoid,covariate,value
          tract,tract,19001000100,median_income,15000
          tract,tract,19001000200,poverty,0.25
    expect:
      format: csv
      rows: |
        geoid,share
        19001000100,0.5
        19001000200,0.25

  - name: a_table_is_whole_by_its_parts_or_its_own_row
    description: >
      The study holds one tract, a tenth of its county and a twentieth of its state. Only `full`
      lists the county's other tracts, and only `named` has a row for the state.
    model: table_reach
    given:
      - input: ref('coverage')
        rows: [{geoid: "19001", share: 0.1}, {geoid: "19", share: 0.05}]
      - {input: ref('states'), rows: [{state: "19", counties: 2}]}
      - input: ref('population_units')
        rows: [{state: "19", county: "19001", stratum: "19001000100", population: 1000}]
      - {input: ref('stg_covariates'), rows: []}
      - {input: ref('covariate_sources'), rows: []}
      - {input: ref('zcta_part_covariates'), rows: []}
      - input: ref('given_shares')
        format: csv
        rows: |
          factor,geoid
          cut,19001000100
          named,19001000100
          named,19
          full,19001000100
          full,19001000200
          full,19001000300
          full,19003
    expect:
      format: csv
      rows: |
        subject,geoid,is_whole
        cut,19001,false
        cut,19,false
        named,19001,false
        named,19,true
        full,19001,true
        full,19003,true
        full,19,true

  - name: shares_at_each_level_are_those_between_the_cuts
    description: A state with no table takes its respondents' shares, and half of them did not say.
    model: target_shares
    given:
      - {input: ref('area_gaps'), rows: []}
      - {input: ref('level_shifts'), rows: [{factor: education}]}
      - {input: ref('population_units'), rows: []}
      - input: ref('survey_levels')
        format: csv
        rows: |
          factor,state,cut,share
          education,19,1,0.125
          education,19,2,0.5
          education,19,3,0.75
      - {input: ref('unknown_shares'), rows: [{factor: education, state: "19", unknown_share: 0.5}]}
    expect:
      rows: [{geoid: "19", education: "[0.0625, 0.1875, 0.125, 0.125, 0.5]"}]

  - name: a_state_with_no_respondents_withholds_as_the_median_state_does
    model: unknown_shares
    given:
      - {input: ref('area_shares'), rows: [{factor: income, state: "31"}]}
      - input: ref('survey_levels')
        format: csv
        rows: |
          factor,state,cut,unknown_share
          income,19,1,0.125
          income,19,2,0.125
          income,20,1,0.25
    expect:
      format: csv
      rows: |
        state,unknown_share
        19,0.125
        20,0.25
        31,0.1875

  - name: tiles_are_never_smaller_than_the_populations_areas
    description: The table has two tracts in each county, and the population only those of 19001.
    model: area_shares
    given:
      - input: ref('given_shares')
        format: csv
        rows: |
          factor,geoid,cut,share,adults
          income,19001000100,1,0.25,
          income,19001000200,1,0.75,
          income,19003000100,1,0.25,10
          income,19003000200,1,0.5,10
      - input: ref('table_reach')
        format: csv
        rows: |
          subject,is_factor,geoid,adults,has_own_row,parts_suffice
          income,true,19001,400,false,true
          income,true,19003,400,false,true
          income,true,19,800,false,true
      - input: ref('coverage')
        rows: [{geoid: "19001", share: 1}, {geoid: "19003", share: 1}]
      - input: ref('population_units')
        format: csv
        rows: |
          county,stratum,population
          19001,19001000100,300
          19001,19001000200,100
          19003,19003,400
    expect:
      format: csv
      rows: |
        geoid,share,tile_adults
        19001000100,0.25,300
        19001000200,0.75,100
        19001,0.375,0
        19003000100,0.25,0
        19003000200,0.5,0
        19003,0.375,400
        19,0.375,0

  - name: a_table_of_one_county_is_set_beside_that_countys_respondents
    description: Half of its people did not say, and a quarter of the rest have a low income.
    model: survey_levels
    given:
      - input: ref('table_reach')
        rows: [{subject: income, is_factor: true, geoid: "19001", is_whole: true}]
      - input: ref('survey_kinds')
        format: csv
        rows: |
          state,county,income,income_rank,respondents,weight,squared_weight
          19,19001,0-14999,1,30,40,40
          19,19001,75000+,5,60,120,120
          19,19001,unknown,6,10,160,160
          19,19003,0-14999,1,500,500,500
    expect:
      format: csv
      rows: |
        factor,centre,cut,share,unknown_share
        income,counties,1,0.25,0.5
        income,counties,2,0.25,0.5
        income,counties,3,0.25,0.5
        income,counties,4,0.25,0.5
