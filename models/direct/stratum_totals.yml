unit_tests:
  - name: squares_and_products_are_of_whole_psus
    description: >
      In units of 2^39, one PSU has a case of 2 and another record of 1, and the other a record of
      2.
    model: stratum_totals
    given:
      - {input: ref('answer_areas'), rows: []}
      - input: ref('direct_records')
        format: csv
        rows: |
          measure,is_incidence,stratum,psu,is_case,weight
          m,false,1,1,true,2
          m,false,1,1,false,1
          m,false,1,2,false,2
      - {input: ref('records_at_risk'), rows: []}
      - {input: ref('survey_design'), rows: [{stratum: 1, state: "19", stratum_psus: 2}]}
    expect:
      format: sql
      rows: |
        select
            'm' as measure, 1 as stratum, null as county, 'crude' as dimension, '' as subgroup,
            3 as respondents, 2 as psus, 2 * 2 ^ 39 as case_weight, 3 * 2 ^ 39 as other_weight,
            4 * 2 ^ 78 as case_squares, 2 * 2 ^ 78 as products, 5 * 2 ^ 78 as other_squares,
            '19' as state, 2 as stratum_psus, null as year, null as area_level, null as area
