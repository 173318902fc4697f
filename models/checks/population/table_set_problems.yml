unit_tests:
  - name: a_set_of_tables_by_race_must_be_whole
    model: table_set_problems
    given:
      - {input: ref('input_tables'), rows: []}
      - input: source('files', 'census_tables')
        format: sql
        rows: |
          select
              'a.csv' as file, 'block' as level, county,
              'P12' || unnest(string_split(letters, '')) as source_table
          from (values
              ('19001', 'ABCDEFGHI'), ('19003', 'HIJKLMNO'), ('19005', 'HIJKLO')
          ) as counties (county, letters)
    expect:
      rows:
        - cause: >-
            Tables P12H to P12O count everyone only together, and the block rows of 19005 lack
            P12M, P12N.
