unit_tests:
  - name: years_share_by_records_where_asked
    model: year_shares
    given:
      - input: ref('responses')
        format: csv
        rows: |
          measure,state,year,is_case
          m,19,2010,
          m,19,2011,true
          m,19,2012,true
          m,19,2012,false
          m,19,2012,
          m,20,2012,false
    expect:
      format: csv
      rows: |
        state,year,share
        19,2011,0.25
        19,2012,0.75
        20,2012,1
