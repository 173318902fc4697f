unit_tests:
  - name: rates_are_flagged_and_blocks_follow_their_tract
    model: flagged_rates
    given:
      - {input: ref('study_facts'), rows: [{min_respondents: 10}]}
      - {input: ref('answer_cells'), rows: []}
      - input: ref('paired_rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,population,estimate,se
          m,block,190010001001001,crude,,48,0.25,0.08
          m,tract,19001000100,crude,,50,0.25,0.07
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
