unit_tests:
  - name: a_small_group_follows_its_age_and_sex_and_the_total_holds
    description: >
      Women of 25-29 go from 1,020 to 1,560. With 20 people at that rate added, the factors are
      1.5006 and 2.2647, which would give 1,545.9 and are scaled up.
    model: growth
    given:
      - input: ref('cells')
        rows:
          - {cell: 16, age_group: 1, age_from: 25, age_to: 29, sex: female, race: white}
          - {cell: 17, age_group: 1, age_from: 25, age_to: 29, sex: female, race: black}
      - input: ref('county_changes')
        format: csv
        rows: |
          county,age_from,age_to,sex,race,earlier,later
          19001,25,29,female,white,1000,1500
          19001,25,29,female,black,20,60
      - input: ref('population_tables')
        rows:
          - {state: "19", county: "19001", level: tract}
          - {state: "19", county: "19003", level: tract}
    expect:
      rows:
        - {county: "19001", cell: 16, factor: 1.514292}
        - {county: "19001", cell: 17, factor: 2.285405}
        - {county: "19003", cell: 16, factor: 1.514292}
        - {county: "19003", cell: 17, factor: 2.285405}
