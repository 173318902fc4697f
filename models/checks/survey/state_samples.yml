unit_tests:
  - name: the_effective_size_is_kishs
    description: Weights of 1, 1 and 2 give 16 / 6.
    model: state_samples
    given:
      - input: ref('pooled_responses')
        rows: [{weight: 1}, {weight: 1}, {weight: 2}, {weight: 9, exclusion: no age}]
    expect: {rows: [{respondents: 3, effective_size: 2.666667, largest_share: 0.5}]}
