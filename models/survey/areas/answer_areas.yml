unit_tests:
  - name: codes_are_matched_however_they_are_spelled
    description: >
      Tract 1100 could be 11.00 or 1100.00, so it is matched to neither. The two states' ward 1 are
      kept apart, and the two spellings of East are one.
    model: answer_areas
    given:
      - input: ref('respondents')
        format: sql
        rows: |
          select key as area_key, state, state || '001' as county,
              [struct_pack(level, code)] as areas
          from (values
              ('a', '19', 'district', '3'), ('b', '19', 'district', '1903'),
              ('c', '06', 'district', '612'), ('d', '19', 'zcta', '2138-1234'),
              ('e', '19', 'zcta', '50010'), ('f', '19', 'tract', '9601.02'),
              ('g', '19', 'tract', '1100'), ('h', '19', 'region', 'north EAST'),
              ('i', '19', 'ward', '1'), ('j', '06', 'ward', '1'),
              ('k', '19', 'ward', 'East'), ('l', '19', 'ward', 'east')
          ) as given (key, state, level, code)
      - input: ref('areas')
        format: csv
        rows: |
          level,geoid,name
          district,1903,District 1903
          district,0612,District 0612
          zcta,02138,ZCTA 02138
          tract,19001960102,A
          tract,19001001100,B
          tract,19001110000,C
          region,r7,North East
    expect:
      format: csv
      rows: |
        area_key,geoid,is_linked
        a,1903,true
        b,1903,true
        c,0612,true
        d,02138,true
        e,50010,false
        f,19001960102,true
        g,1100,false
        h,r7,true
        i,19-1,false
        j,06-1,false
        k,19-East,false
        l,19-East,false
