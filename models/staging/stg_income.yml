unit_tests:
  - name: b19001_is_read_as_ranges_of_dollars_only_where_it_is_whole
    description: Each line counts as many households as its number. County 19003 lacks line 5.
    model: stg_income
    given:
      - {input: ref('recodings'), rows: []}
      - {input: ref('vintage_problems'), rows: []}
      - {input: "source('files', 'income')", rows: []}
      - input: ref('stg_acs')
        format: sql
        rows: |
          select
              'acs.csv' as file, 'county' as level, geoid, 'B19001' as source_table, line,
              if(geoid = '19003' and line = 5, null, line) as estimate
          from range(1, 18) as lines (line), (values ('19001'), ('19003')) as counties (geoid)
    expect:
      format: csv
      rows: |
        income_from,income_under,households
        0,10000,2
        10000,15000,3
        15000,20000,4
        20000,25000,5
        25000,30000,6
        30000,35000,7
        35000,40000,8
        40000,45000,9
        45000,50000,10
        50000,60000,11
        60000,75000,12
        75000,100000,13
        100000,125000,14
        125000,150000,15
        150000,200000,16
        200000,,17
