unit_tests:
  - name: a_stratum_is_raked_from_its_countys_leans_or_keeps_them
    description: >
      Half the survey is at each of the two lowest levels of education, which have six kinds each.
      Stratum `a` has a quarter and three quarters, so their leans of 2 become 1 and 3.
    model: stratum_leans
    given:
      - input: ref('group_mix')
        format: sql
        rows: select 0 as cell_group, [if(kind in (1, 7), 0.5, 0) for kind in range(1, 31)] as shares
      - input: ref('county_leans')
        format: sql
        rows: select '19' as state, '19001' as county, repeat([2.0::double], 30) as leans
      - {input: ref('target_shares'), rows: [{geoid: a, education: "[0.25, 0.75, 0, 0, 0]"}]}
      - input: ref('population_units')
        rows: [{state: "19", county: "19001", stratum: a}, {state: "19", county: "19001", stratum: b}]
      - {input: ref('stratum_cells'), rows: [{state: "19", stratum: a, cell: 0, population: 1}]}
      - {input: ref('banded_cells'), rows: [{cell: 0, cell_group: 0}]}
    expect:
      format: sql
      rows: |
        select '19' as state, '19001' as county, stratum, leans::double[] as leans from (values
            ('a', repeat([1], 6) || repeat([3], 6) || repeat([2], 18)), ('b', repeat([2], 30))
        ) as strata (stratum, leans)
