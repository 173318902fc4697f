unit_tests:
  - name: verdicts_follow_the_nchs_standard
    model: direct_rates
    given:
      - input: ref('direct_variances')
        format: csv
        rows: |
          geoid,respondents,estimate,variance,degrees_of_freedom
          sound,1000,0.5,0.0005,900
          small effective size,1000,0.01,0.0004,900
          wide,35,0.5,0.007,34
          wide for its rate,100,0.05,0.000475,99
          rare but narrow,1000,0.002,0.000002,999
          few degrees of freedom,1000,0.5,0.0005,7
          no cases,100,0,0,99
          no variance known,100,0.5,,0
    expect:
      format: csv
      rows: |
        geoid,reliability
        sound,present
        small effective size,suppress
        wide,suppress
        wide for its rate,suppress
        rare but narrow,present
        few degrees of freedom,review
        no cases,review
        no variance known,suppress
