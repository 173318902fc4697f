unit_tests:
  - name: dated_cases_stand_for_the_rest
    description: >
      2009 has no ages at onset, so 2010's weights double. Of the young cases' weight of 8, 4 is
      dated. The old case is undated, so the young stand for 12: their factor is 3.
    model: records_at_risk
    given:
      - input: ref('direct_records')
        format: csv
        rows: |
          measure,is_incidence,state,year,year_share,psu,age,is_case,newness,weight
          m,true,19,2009,0.5,1,20-44,false,,7
          m,true,19,2010,0.5,2,20-44,false,,50
          m,true,19,2010,0.5,3,20-44,true,1,1
          m,true,19,2010,0.5,4,20-44,true,0.5,1
          m,true,19,2010,0.5,5,20-44,true,0,2
          m,true,19,2010,0.5,6,20-44,true,,4
          m,true,19,2010,0.5,7,65+,true,,4
    expect:
      format: csv
      rows: |
        psu,is_case,weight
        2,false,100
        3,true,6
        4,true,3
