unit_tests:
  - name: a_tract_is_the_mean_of_its_cells_in_the_universe
    description: >
      With a log link, risks multiply. The cells' are 1/4 and 1, and the tract halves them in the
      first draw. Half of the first cell's 20 people are in the universe, and all 30 of the second's.
    model: tract_draws
    given:
      - input: ref('state_logits')
        format: sql
        rows: |
          select 'm' as measure, '19' as state, false as round_draws,
              [{stratum: 't', logits: [ln(0.5), 0]::float[], tilts: []::float[]}] as strata,
              {is_log: true, cells: [
                  {cell: 0::utinyint, share: 0.5, standard_share: 1, logits: [ln(0.25), ln(0.25)]},
                  {cell: 1::utinyint, share: 1, standard_share: 1, logits: [0, 0]}
              ]} as cells
      - input: ref('state_tracts')
        format: sql
        rows: |
          select '19' as state, [{level: 'tract', geoid: 't', stratum: 't', cells: [
              {cell: 0::utinyint, population: 20}, {cell: 1::utinyint, population: 30}
          ]}] as tracts
    expect:
      rows: [{stratum: t, population: 40, estimate: 0.609375, draws: "[0.40625, 0.8125]"}]
