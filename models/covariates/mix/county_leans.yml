unit_tests:
  - name: leans_take_an_even_mix_to_its_target
    description: Each level of education has a fifth, and the first should have a half.
    model: county_leans
    given:
      - input: ref('target_shares')
        rows: [{geoid: "19", education: "[0.5, 0.125, 0.125, 0.125, 0.125]"}]
      - input: ref('group_mix')
        format: sql
        rows: |
          select 0 as cell_group, repeat([1 / 32], 30) as shares
      - {input: ref('whole_county_cells'), rows: [{county: "19001", cell: 0, population: 30}]}
      - {input: ref('banded_cells'), rows: [{cell: 0, cell_group: 0}]}
    expect:
      format: sql
      rows: |
        select '19' as state, '19001' as county,
            (repeat([2.5], 6) || repeat([0.625], 24))::double[] as leans
