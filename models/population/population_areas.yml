unit_tests:
  - name: tables_of_one_area_must_agree_and_not_repeat
    model: population_areas
    given:
      - &no_population_tables {input: ref('population_tables'), rows: []}
      - input: ref('population_counts')
        format: csv
        rows: |
          level,geoid,unit,family,all_ages,by_age,age_from,age_to,sex,race,population
          county,19001,119001,plain,false,false,18,120,male,,40
          county,19001,119001,plain,false,false,18,120,,white,50
          county,19003,119003,plain,false,false,18,120,male,,40
          county,19003,119003,plain,false,false,18,120,male,,40
          county,19005,119005,plain,false,false,18,120,male,,40
          county,19005,119005,plain,false,false,18,120,female,white,40
    expect:
      rows:
        - {geoid: "19001", repeated: false, contradiction: 40 and 50 adults}
        - {geoid: "19003", repeated: true, contradiction: null}
        - {geoid: "19005", repeated: false, contradiction: 0 and 40 men}

  - name: each_county_is_studied_at_its_finest_level
    model: population_areas
    given:
      - *no_population_tables
      - input: ref('population_counts')
        format: csv
        rows: |
          level,geoid,unit,family,all_ages,by_age,age_from,age_to,sex,race,population
          state,19,119,plain,false,false,18,120,,white,90
          county,19001,119001,plain,false,true,15,19,male,,50
          tract,19001000100,119001000100,plain,false,false,18,120,,,20
          county,19003,119003,plain,false,false,18,120,male,,70
    expect:
      rows:
        - {geoid: "19", population: 90, parent: null, finest: false, lacking: age}
        - {geoid: "19001", population: 20, parent: 119, finest: false, lacking: null}
        - {geoid: "19001000100", population: 20, parent: 119001, finest: true, lacking: null}
        - {geoid: "19003", population: 70, parent: 119, finest: true, lacking: age}
