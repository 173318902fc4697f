unit_tests:
  - name: block_groups_are_averaged_by_their_adults
    model: given_shares
    given:
      - input: ref('counted_shares')
        format: csv
        rows: |
          factor,level,geoid,cut,share,adults
          education,block_group,190010001001,1,0.25,100
          education,block_group,190010001002,1,0.75,300
      - {input: ref('implied_shares'), rows: []}
      - {input: ref('stratum_zctas'), rows: []}
      - {input: ref('population_units'), rows: [{state: "19", county: "19001"}]}
    expect: {rows: [{geoid: "19001000100", share: 0.625, adults: 400}]}
