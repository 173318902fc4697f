unit_tests:
  - name: a_county_is_assembled_only_if_all_its_tracts_are_drawn
    model: boundary_pieces
    given:
      - input: source('files', 'boundaries')
        format: sql
        rows: |
          select 'f' as file, 'l' as layer, [{'field': 'geoid', 'code': code}] as codes,
              code::blob as geometry
          from unnest(['1001000100', '1001990000', '1003000100']) as t (code)
      - {input: ref('boundary_layers'), rows: [{file: f, layer: l, field: geoid, level: tract}]}
      - input: ref('mappable_areas')
        format: sql
        rows: select 'tract' as level, unnest(['01001000100', '01003000100', '01003000200']) as geoid
    expect:
      rows:
        - {level: tract, geoid: "01001000100"}
        - {level: tract, geoid: "01003000100"}
        - {level: county, geoid: "01001"}
        - {level: county, geoid: "01001"}  # the tract where nobody lives
