unit_tests:
  - name: age_ranges_are_cut_by_single_years_or_kept_as_margins
    model: rake_margins
    given:
      - &no_population_problems {input: ref('population_problems'), rows: []}
      - &cells
        input: ref('cells')
        format: sql
        rows: |
          select
              (age_group * 16 + s * 8 + r)::utinyint as cell, age_group,
              if(age_group = 0, 18, 20 + 5 * age_group) as age_from,
              if(age_group = 12, 120, 24 + 5 * age_group) as age_to, sex, race
          from range(13) as ages (age_group),
              (values (0, 'female'), (1, 'male')) as sexes (s, sex),
              (values (0, 'white'), (1, 'black'), (7, 'hispanic')) as races (r, race)
      - input: ref('population_tables')
        rows:
          - {state: "19", county: "19001", level: county, age_from: 15, age_to: 19}
          - {state: "19", county: "19001", level: county, age_from: 20, age_to: 34}
      - input: ref('population_areas')
        format: csv
        rows: |
          state,county,level,unit,population,method,family,finest
          19,19001,county,119001,50,margins,plain,true
      - input: ref('population_counts')
        format: csv
        rows: |
          level,geoid,unit,family,all_ages,by_age,age_from,age_to,population
          county,19001,119001,plain,false,true,15,19,50
          county,19001,119001,plain,false,true,20,34,30
    expect:
      rows:
        - {turn: 1, first_group: 0, last_group: 0, population: 30}  # 2/5 of 50, and 1/3 of 30
        - {turn: 1, first_group: 1, last_group: 2, population: 20}

  # 100 of 200 adults and 181 of 281 children are Hispanic: odds of 1 and of 1.81.

  - name: hispanic_adults_follow_from_all_ages_and_the_child_odds_ratio
    model: rake_margins
    given:
      - *no_population_problems
      - *cells
      - input: ref('population_tables')
        rows: [{state: "19", county: "19001", level: county, source_table: P5}]
      - input: ref('population_areas')
        format: csv
        rows: |
          state,county,level,unit,population,method,family,finest
          19,19001,county,119001,200,races,P12A-G,true
      - input: ref('population_counts')
        format: csv
        rows: |
          level,geoid,unit,family,age_from,age_to,sex,race,population
          county,19001,119001,P12A-G,0,17,male,white,281
          county,19001,119001,P12A-G,25,29,male,white,200
          county,19001,119001,P5,0,120,,white,200
          county,19001,119001,P5,0,120,,hispanic,281
    expect:
      rows:
        - {turn: null, first_group: 1, sex: male, race: white, population: 100}
        - {turn: null, first_group: 1, sex: male, race: hispanic, population: 100}

  - name: a_tract_keeps_its_races_and_takes_its_countys_ages
    model: filled_cells
    given:
      - *cells
      - input: ref('population_areas')
        format: csv
        rows: |
          state,unit,level,parent,finest,method
          19,119001,county,,false,cells
          19,119001000100,tract,119001,true,margins
      - input: ref('rake_margins')
        format: csv
        rows: |
          state,unit,turn,first_group,last_group,sex,race,population
          19,119001,,0,0,female,white,300
          19,119001,,1,1,female,white,100
          19,119001000100,1,0,1,,white,8
    expect:
      rows:
        - {unit: 119001, cell: 0, population: 300, finest: false}
        - {unit: 119001, cell: 16, population: 100, finest: false}
        - {unit: 119001000100, cell: 0, population: 6, finest: true}
        - {unit: 119001000100, cell: 16, population: 2, finest: true}
