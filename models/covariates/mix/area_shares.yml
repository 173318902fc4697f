unit_tests:
  - name: tiles_are_never_smaller_than_the_populations_areas
    description: The table has two tracts in each county, and the population only those of 19001.
    model: area_shares
    given:
      - input: ref('given_shares')
        format: csv
        rows: |
          factor,geoid,cut,share,adults
          income,19001000100,1,0.25,
          income,19001000200,1,0.75,
          income,19003000100,1,0.25,10
          income,19003000200,1,0.5,10
      - input: ref('table_reach')
        format: csv
        rows: |
          subject,is_factor,geoid,adults,has_own_row,parts_suffice
          income,true,19001,400,false,true
          income,true,19003,400,false,true
          income,true,19,800,false,true
      - {input: ref('coverage'), rows: [{geoid: "19001", share: 1}, {geoid: "19003", share: 1}]}
      - input: ref('population_units')
        format: csv
        rows: |
          county,stratum,population
          19001,19001000100,300
          19001,19001000200,100
          19003,19003,400
    expect:
      format: csv
      rows: |
        geoid,share,tile_adults
        19001000100,0.25,300
        19001000200,0.75,100
        19001,0.375,0
        19003000100,0.25,0
        19003000200,0.5,0
        19003,0.375,400
        19,0.375,0
