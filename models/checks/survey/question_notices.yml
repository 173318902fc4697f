unit_tests:
  - name: what_was_not_asked_is_named
    description: The change of 2023 is not told, since nobody answered after it.
    model: question_notices
    given:
      - input: ref('study_measures')
        format: sql
        rows: |
          select 'm' as measure, '2011, 2013, 2023' as asked_years, [
              {first_year: 2011, change: 'it began'},
              {first_year: 2013, change: 'more counted'},
              {first_year: 2023, change: 'less counted'}
          ] as questions
      - input: ref('questions')
        format: csv
        rows: |
          measure,file,year,first_year,last_year,is_for_year,is_asked
          m,a,2011,2011,2011,true,true
          m,b,2012,2013,2013,false,false
          m,c,2013,2013,2013,true,true
          m,d,2013,2011,2011,false,true
          m,e,2023,2023,2023,true,true
      - input: ref('question_states')
        format: csv
        rows: |
          measure,year,state,records,answers
          m,2011,19,10,9
          m,2011,20,700,0
          m,2011,01,500,0
          m,2013,19,10,9
          m,2023,19,10,0
      - {input: ref('universe_notices'), rows: []}
      - input: ref('states')
        rows:
          - {state: "01", postal_code: AL}
          - {state: "19", postal_code: IA}
          - {state: "20", postal_code: KS}
    expect:
      rows:
        - message: Not asked in 2011 in AL, KS, so 1,200 records are left out.
        - message: Not asked in 2023 in IA, so 10 records are left out.
        - message: >-
            BRFSS did not ask this in 2012, or asked it another way, so that year's records are
            left out. It did in 2011, 2013, 2023.
        - message: >-
            In d, the records of 2013 have the column names of 2011, and are read by that year's
            codes.
        - message: "The pooled years do not all measure the same thing: in 2013, more counted."
