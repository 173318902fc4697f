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
