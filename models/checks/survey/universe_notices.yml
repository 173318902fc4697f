unit_tests:
  - name: an_undeclared_condition_is_noticed
    description: Of `records` at each age, a tenth answer at 20 and half at 70. Ten are too few to tell.
    model: universe_notices
    given:
      - input: ref('study_measures')
        rows: [{measure: own}, {measure: few}, {measure: built_in, asked_years: "2013"}]
      - input: ref('responses')
        format: sql
        rows: |
          select
              measure, age_from, n % step = 0 as in_universe, if(in_universe, true, null) as is_case,
              if(in_universe, null, 'no yes or no answer') as exclusion
          from (values ('own', 100), ('few', 10), ('built_in', 100)) as sizes (measure, records),
              (values (20, 10), (70, 2)) as ages (age_from, step), range(100) as numbers (n)
          where n < records
    expect:
      rows:
        - measure: own
          message: >-
            It is answered by 10% of records aged under 45 but 50% of those 65+, yet `population`
            and `estimate` cover everyone. If `asked` holds a condition, such as having a disease,
            move that to `among`.
