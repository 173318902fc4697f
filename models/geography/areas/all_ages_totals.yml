unit_tests:
  - name: everyone_is_counted_once_and_only_where_a_file_has_children
    model: all_ages_totals
    given:
      - {input: ref('input_tables'), rows: []}
      - input: source('files', 'population')
        format: csv
        rows: |
          file,source_table,level,geoid,age_from,age_to,population
          a,plain,county,19001,0,17,20
          a,plain,county,19001,18,120,80
          a,plain,county,19003,0,64,70
          a,plain,county,19003,65,120,30
          a,plain,county,19003,18,120,75
          b,plain,county,19005,18,64,50
    expect: {rows: [{geoid: "19001", people: 100}, {geoid: "19003", people: 100}]}
