unit_tests:
  - name: a_population_without_race_stops_the_build
    model: population_problems
    given:
      - &no_zcta_problems {input: ref('zcta_problems'), rows: []}
      - input: ref('population_tables')
        format: csv
        rows: |
          county,level,file,all_ages,counts_everyone,population
          19001,county,a.csv,false,true,5
      - input: ref('population_areas')
        format: csv
        rows: |
          county,level,geoid,population,finest,lacking
          19001,county,19001,5,true,race
    expect:
      rows: [{file: a.csv, cause: No table gives race for county 19001 or an area around it.}]

  - name: every_block_with_p12a_to_g_needs_its_hispanic_count
    model: population_problems
    given:
      - *no_zcta_problems
      - {input: ref('population_tables'), rows: [{county: "19001", level: block, family: P11}]}
      - input: ref('population_areas')
        format: csv
        rows: |
          county,level,geoid,population,finest,method,origin_table
          19001,block,190010001001001,5,true,races,P11
          19001,block,190010001001002,5,true,races,
    expect:
      rows:
        - cause: >-
            Tables P12A-G count Hispanic people within each race, and no table says how many they
            are in block 190010001001002.

  - name: overlapping_ages_stop_the_build
    model: population_problems
    given:
      - *no_zcta_problems
      - {input: ref('population_areas'), rows: []}
      - input: ref('population_tables')
        format: csv
        rows: |
          county,level,file,family,by_age,age_from,age_to,population
          19001,county,a.csv,plain,true,18,24,5
          19001,county,a.csv,plain,true,18,64,9
    expect:
      rows:
        - cause: Ages 18-24 and 18-64 overlap, so people would be counted twice.
