unit_tests:
  - name: lonely_strata_follow_the_policy
    description: >
      Stratum 1 has a case and another of weight 1, and stratum 2 is one PSU with a case of weight
      2. Then p is 3/4, the PSUs' z are 1/4, -3/4 and 1/2, and the strata add 1 and at most 1/4
      to a variance that is divided by 16.
    model: direct_variances
    given:
      - {input: ref('survey_frames'), rows: []}
      - {input: ref('survey_years'), rows: []}
      - {input: ref('year_shares'), rows: []}
      - input: ref('stratum_totals')
        format: sql
        rows: |
          select
              unnest(['adjust', 'average', 'certainty', 'remove']) as measure, '19' as state,
              null::varchar as county, 'crude' as dimension, '' as subgroup, psus as respondents,
              psus as stratum_psus, 0 as products, null::smallint as year,
              null::varchar as area_level, null::varchar as area, *
          from (values (1, 2, 1, 1, 1, 1), (2, 1, 2, 0, 4, 0))
              as totals (stratum, psus, case_weight, other_weight, case_squares, other_squares)
      - input: ref('study_measures')
        format: csv
        rows: |
          measure,lonely_psu
          adjust,adjust
          average,average
          certainty,certainty
          remove,remove
      - {input: ref('coverage'), rows: []}
      - {input: ref('design_problems'), rows: []}
    expect:
      format: csv
      rows: |
        measure,estimate,degrees_of_freedom,lonely_strata,variance
        adjust,0.75,1,1,0.078125
        average,0.75,1,1,0.125
        certainty,0.75,1,1,0.0625
        remove,0.75,1,1,0.0625
