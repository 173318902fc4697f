unit_tests:
  - name: a_universe_cuts_cells_by_single_years
    description: Women aged 61 to 85 are 30 of the first cell's 40, and 2 of the open group's 30.
    model: measure_cells
    given:
      - {input: ref('study_measures'), rows: [{measure: m, age_from: 61, age_to: 85, sex: female}]}
      - {input: ref('condition_shares'), rows: []}
      - input: ref('standard_population')
        format: csv
        rows: |
          age_from,age_to,population
          18,18,5
          60,60,10
          61,61,30
          84,84,2
          85,120,30
      - input: ref('cells')
        format: csv
        rows: |
          cell,age_from,age_to,sex,race
          0,18,24,female,white
          1,60,64,female,white
          2,85,120,female,white
          3,60,64,male,white
    expect:
      format: sql
      rows: |
        select 'm' as measure, * from (values
            (0, 0, 0), (1, 0.75, 30 / 32), (2, 2 / 30, 2 / 32), (3, 0, 1)
        ) as cells (cell, share, standard_share)

  - name: a_condition_narrows_the_people_but_not_the_standard
    model: measure_cells
    given:
      - input: ref('study_measures')
        rows:
          - {measure: m, age_from: 19, age_to: 120, among: who smoke}
          - {measure: all, age_from: 19, age_to: 120}
      - input: ref('condition_shares')
        rows: [{measure: m, cell: 0, share: 0.25}, {measure: m, cell: 1, share: 0.75}]
      - input: ref('standard_population')
        rows:
          - {age_from: 18, age_to: 19, population: 20}
          - {age_from: 60, age_to: 60, population: 30}
      - input: ref('cells')
        rows:
          - {cell: 0, age_from: 18, age_to: 24, sex: male, race: white}
          - {cell: 1, age_from: 60, age_to: 64, sex: male, race: white}
    expect:
      format: csv
      rows: |
        measure,cell,share,standard_share
        m,0,0.125,0.25
        m,1,0.75,0.75
        all,0,0.5,0.25
        all,1,1,0.75
