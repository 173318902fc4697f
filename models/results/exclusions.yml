unit_tests:
  - name: the_weight_of_two_records_is_withheld
    model: exclusions
    given:
      - {input: ref('study_facts'), rows: [{min_respondents: 10}]}
      - input: ref('responses')
        format: csv
        rows: |
          exclusion,weight
          no age,1
          no age,2
          no age,
          no sex,4
          no sex,8
          ,16
    expect:
      rows: [{reason: no age, records: 3, weight: 3}, {reason: no sex, records: 2, weight: null}]
