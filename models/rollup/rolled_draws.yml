unit_tests:
  - name: each_draw_is_weighted_by_people
    description: The county has both tracts. The district has the first, and a piece of the second.
    model: rolled_draws
    given:
      - input: ref('tract_draws')
        rows:
          - {measure: m, state: "19", stratum: a, population: 300, draws: "[0.125, 0.25]"}
          - {measure: m, state: "19", stratum: b, population: 100, draws: "[0.625, 0.5]"}
      - input: ref('area_tracts')
        format: sql
        rows: |
          select '19' as state, * from (values
              ('county', 'c', 'a', null), ('county', 'c', 'b', null),
              ('district', 'd', 'a', null), ('district', 'd', 'b', [1])
          ) as t (level, geoid, stratum, cells)
      - input: ref('piece_draws')
        format: csv
        rows: |
          measure,state,level,geoid,stratum,population,draws
          m,19,district,d,b,20,"[0.625, 0.75]"
      - input: ref('group_draws')
        format: csv
        rows: |
          measure,state,level,geoid,dimension,subgroup,population,draws
          m,19,district,d,sex,male,40,"[0.125, 0.625]"
    expect:
      format: csv
      rows: |
        geoid,dimension,population,draws
        c,crude,400,"[0.25, 0.3125]"
        d,crude,320,"[0.15625, 0.28125]"
        d,sex,40,"[0.125, 0.625]"
