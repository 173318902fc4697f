unit_tests:
  - name: ranges_of_income_may_touch_but_not_overlap
    model: income_problems
    given:
      - {input: ref('population_units'), rows: [{state: "19"}]}
      - input: ref('stg_income')
        format: csv
        rows: |
          file,level,geoid,income_from,income_under,conflicting
          a.csv,county,19001,0,15000,false
          a.csv,county,19001,15000,,false
          b.csv,county,19003,15000,,false
          b.csv,county,19003,50000,75000,false
          c.csv,county,19005,0,15000,true
    expect:
      rows:
        - {file: b.csv, cause: Ranges of income overlap for county 19003.}
        - {file: c.csv, cause: It gives different counts by income for county 19005.}
