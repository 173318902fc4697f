unit_tests:
  - name: a_county_of_two_classes_adds_up
    description: >
      800 young women have p = 1/8 and q = 1/2, so 50 new cases and 750 at risk. 400 old men have
      p = 1/2 and q = 1/4, so 50 and 250. A second draw has no cases.
    model: group_counts
    given:
      - input: ref('class_people')
        format: csv
        rows: |
          measure,state,county,level,geoid,class_age,age,sex,race,people
          m,19,19001,county,19001,under 45,20-44,female,white,800
          m,19,19001,county,19001,65+,65+,male,white,400
      - input: ref('class_rates')
        format: sql
        rows: |
          select 'm' as measure, '19' as state, '19001' as county, 'white' as race, *
          from (values
              ('under 45', 'female', [1 / 16, 0], [15 / 16, 1]),
              ('65+', 'male', [1 / 8, 0], [5 / 8, 1])
          ) as t (age, sex, new_cases, at_risk)
    expect:
      format: sql
      rows: |
        select 'm' as measure, '19' as state, 'county' as level, '19001' as geoid, dimension,
            subgroup, counts::double[] as counts
        from (values
            ('crude', '', [100, 0, 1000, 1200]), ('race', 'white', [100, 0, 1000, 1200]),
            ('age', '20-44', [50, 0, 750, 800]), ('sex', 'female', [50, 0, 750, 800]),
            ('age', '65+', [50, 0, 250, 400]), ('sex', 'male', [50, 0, 250, 400])
        ) as t (dimension, subgroup, counts)
