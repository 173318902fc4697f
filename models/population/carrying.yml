models:
  - name: replaced_counties
    description: >
      Counties that the estimates know by another code than the smaller areas' tables do. Empty
      unless the population is carried.
  - name: county_changes
    description: >
      People by county, age, sex and race in the estimates, at the smaller areas' year and at
      `population_year`. Empty unless the population is carried.
  - name: growth
    description: The factor that carries each county's cell to `population_year`.
  - name: carried_cells
    description: "`raked_cells` times `growth`."
  - name: population_year
    description: >
      One row: the year of the study's population if the files state it, the year that it was carried
      from, and the year that any file or the study suggests.
  - name: wholes_and_parts
    description: Each area with a table of its own and smaller areas in it, with the adults of both.
  - name: excesses
    description: Tables whose parts exceed their whole. One that `is_grave` stops the build.
  - name: district_plans
    description: Each state's files of congressional districts. Only the latest Congress is used.
  - name: all_ages_totals
    description: People of all ages, in the areas whose plain tables or estimates count children.
  - name: area_people
    description: People of all ages in each area. Null where the files count only its adults.
  - name: reading_notices
    description: What the readers assumed, levels with no areas, and the years and plans in use.

unit_tests:
  - name: a_small_group_follows_its_age_and_sex_and_the_total_holds
    description: >
      Women of 25-29 go from 1,020 to 1,560. With 20 people at that rate added, the factors are
      1.5006 and 2.2647, which would give 1,545.9 and are scaled up.
    model: growth
    given:
      - input: ref('cells')
        format: csv
        rows: |
          cell,age_group,age_from,age_to,sex,race
          16,1,25,29,female,white
          17,1,25,29,female,black
      - input: ref('county_changes')
        format: csv
        rows: |
          county,age_from,age_to,sex,race,earlier,later
          19001,25,29,female,white,1000,1500
          19001,25,29,female,black,20,60
      - input: ref('population_tables')
        format: csv
        rows: |
          state,county,level
          19,19001,tract
          19,19003,tract
    expect:
      rows:
        - {county: "19001", cell: 16, factor: 1.514292}
        - {county: "19001", cell: 17, factor: 2.285405}
        - {county: "19003", cell: 16, factor: 1.514292}
        - {county: "19003", cell: 17, factor: 2.285405}

  - name: everyone_is_counted_once_and_only_where_a_file_has_children
    model: all_ages_totals
    given:
      - input: ref('raw_population')
        format: csv
        rows: |
          file,source_table,level,geoid,age_from,age_to,population
          a,plain,county,19001,0,17,20
          a,plain,county,19001,18,120,80
          a,plain,county,19003,0,64,70
          a,plain,county,19003,65,120,30
          a,plain,county,19003,18,120,75
          b,plain,county,19005,18,64,50
    expect:
      rows: [{geoid: "19001", people: 100}, {geoid: "19003", people: 100}]
