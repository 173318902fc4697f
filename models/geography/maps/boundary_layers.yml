unit_tests:
  - name: a_layer_goes_to_its_own_level_and_zip_codes_are_not_taken_for_counties
    model: boundary_layers
    given:
      - input: source('files', 'boundaries')
        format: sql
        rows: |
          select 'zips' as file, '' as layer,
              [{'field': 'id', 'level': '', 'code': (50000 + i)::varchar}] as codes
          from range(40) as t (i)
          union all
          select 'lost zeros', '', [{'field': 'fips', 'level': '', 'code': '1001'}]
          union all
          select 'other level', '', [{'field': 'ward', 'level': 'ward', 'code': '01001'}]
      - input: ref('mappable_areas')
        format: sql
        rows: select 'county' as level, unnest(['01001', '50001', '50003']) as geoid
    expect:
      rows:
        - {file: zips, level: null}
        - {file: lost zeros, level: county}
        - {file: other level, level: null}
