unit_tests:
  - name: new_cases_are_prevalence_times_share_new
    description: >
      The odds of prevalence are 1 x 2 x 1/2 x 1/3 = 1/3 in the first draw, so p is 1/4, and 1 in
      the second. Those of being new are 1.
    model: class_rates
    given:
      - input: ref('class_people')
        rows: [{measure: m, state: "19", county: "19001"}]
      - input: ref('county_logits')
        format: sql
        rows: |
          select 'm' as measure, 'm: ' || part as fit, null as sex, '19' as state,
              '19001' as county, logits
          from (values ('prevalence', [ln(1 / 3), 0]), ('share new', [0, 0])) as t (part, logits)
      - input: ref('effects')
        format: sql
        rows: |
          select 'm' as measure, 'm: ' || part as fit, term, term || geoid as parameter, geoid,
              '65+' as age, 'male' as sex, 'white' as race, draws
          from (values
              ('prevalence', 'class', null, [0, 0]),
              ('prevalence', 'state_by_class', '19', [ln(2), 0]),
              ('prevalence', 'county_by_class', '19001', [-ln(2), 0]),
              ('prevalence', 'county_by_class', '19003', [9, 9]),
              ('share new', 'class', null, [0, 0])
          ) as t (part, term, geoid, draws)
    expect:
      format: sql
      rows: |
        select 'm' as measure, '19' as state, '19001' as county, '65+' as age, 'male' as sex,
            'white' as race, [0.125, 0.25]::double[] as new_cases, [0.875, 0.75]::double[] as at_risk
