unit_tests:
  - name: only_like_is_compared_with_like
    description: >
      County a has too few records, b is partly covered, c has a CV of 0.5 and d has no case. State
      20 was not surveyed, so the modelled total leaves it out.
    model: compared_rates
    given:
      - input: ref('large_rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,population,estimate
          m,county,a,crude,-,1,0.25
          m,county,b,crude,-,1,0.25
          m,county,c,crude,-,1,0.25
          m,county,d,crude,-,1,0.25
          m,county,e,crude,-,1,0.25
          m,county,e,adjusted,-,1,0.75
          m,state,18,crude,-,3,0.25
          m,state,19,crude,-,1,0.75
          m,state,20,crude,-,9,1
      - input: ref('areas')
        format: csv
        rows: |
          level,geoid,partly_covered
          county,a,false
          county,b,true
          county,c,false
          county,d,false
          county,e,false
          state,18,false
          state,19,false
          state,20,false
      - input: ref('shown_direct_rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,respondents,estimate,se
          m,county,a,crude,-,49,0.5,0.1
          m,county,b,crude,-,50,0.5,0.1
          m,county,c,crude,-,50,0.5,0.25
          m,county,d,crude,-,50,0,0
          m,county,e,crude,-,50,0.5,0.1
          m,state,18,crude,-,9,0.5,0.1
          m,state,19,crude,-,9,0.5,0.1
          m,total,total,crude,-,18,0.5,0.1
      - {input: ref('training_rates'), rows: []}
      - {input: ref('held_out_rates'), rows: []}
    expect:
      format: csv
      rows: |
        geoid,comparison,modelled
        c,50+ records,0.25
        d,50+ records,0.25
        e,50+ records,0.25
        e,"50+ records, CV up to 0.3",0.25
        18,all,0.25
        19,all,0.75
        total,all,0.375
