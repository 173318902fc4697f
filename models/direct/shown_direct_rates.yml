unit_tests:
  - name: a_rate_on_few_people_is_withheld_and_cannot_be_found_by_subtraction
    model: shown_direct_rates
    given:
      - {input: ref('answer_areas'), rows: []}
      - {input: ref('study_facts'), rows: [{min_respondents: 10}]}
      - input: ref('direct_rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,respondents,estimate
          m,county,01001,crude,,9,0.1
          m,county,01003,crude,,10,0.2
          m,county,01005,crude,,11,0.3
          m,county,02001,crude,,5,0.4
          m,county,02003,crude,,5,0.5
          m,county,02005,crude,,10,0.6
          m,state,01,sex,male,1,1
          m,state,01,sex,female,29,0.2
          m,state,01,race,white,30,0.2
    expect:
      rows:
        - {geoid: "01001", respondents: 9, estimate: null, withheld: true}
        - {geoid: "01003", respondents: 10, estimate: null, withheld: true}
        - {geoid: "01005", respondents: 11, estimate: 0.3, withheld: false}
        - {geoid: "02001", respondents: 5, estimate: null, withheld: true}
        - {geoid: "02003", respondents: 5, estimate: null, withheld: true}
        - {geoid: "02005", respondents: 10, estimate: 0.6, withheld: false}
        - {geoid: "01", respondents: null, estimate: null, withheld: true}
        - {geoid: "01", respondents: null, estimate: null, withheld: true}
        - {geoid: "01", respondents: 30, estimate: 0.2, withheld: false}

  - name: small_counts_of_own_areas_and_years_are_withheld_too
    description: >
      Ward b is the next smallest to a, and its year would give it away. Ward c's 2013 would follow
      from its pooled rate and 2012. Ward x is no known area, and two records name it.
    model: shown_direct_rates
    given:
      - {input: ref('study_facts'), rows: [{min_respondents: 10}]}
      - input: ref('answer_areas')
        rows: [{level: ward, geoid: x, is_linked: false, records: 2}]
      - input: ref('direct_rates')
        format: csv
        rows: |
          measure,level,geoid,dimension,subgroup,year,respondents,estimate
          m,ward,x,crude,-,,2,0.5
          m,ward,a,crude,-,,4,0.5
          m,ward,b,crude,-,,20,0.5
          m,ward,c,crude,-,,99,0.5
          m,ward,b,crude,-,2011,20,0.5
          m,ward,c,crude,-,2011,60,0.5
          m,ward,c,crude,-,2012,30,0.5
          m,ward,c,crude,-,2013,9,0.5
    expect:
      format: csv
      rows: |
        geoid,year,respondents,estimate
        a,,,
        b,,,
        c,,99,0.5
        b,2011,,
        c,2011,60,0.5
        c,2012,,
        c,2013,,
