unit_tests:
  - name: a_gap_loses_its_excess_and_is_widened
    description: The gap is ln 7, of which 1.5 counts. A quarter did not say, so that becomes 2.
    model: area_gaps
    given:
      - input: ref('area_shares')
        rows:
          - {factor: income, state: "19", geoid: "19", cut: 2, share: 0.5}
          - {factor: income, state: "19", geoid: "19001", cut: 2, share: 0.875}
      - {input: ref('unknown_shares'), rows: [{factor: income, state: "19", unknown_share: 0.25}]}
    expect: {rows: [{geoid: "19", logit: 0}, {geoid: "19001", logit: 2}]}
