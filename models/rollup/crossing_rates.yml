unit_tests:
  - name: parts_are_averaged_before_they_are_summarised
    description: The parts move against each other, so the whole has no spread.
    model: crossing_rates
    given:
      - input: ref('rolled_rates')
        format: csv
        rows: |
          measure,state,geoid,dimension,population,is_part,part_draws
          m,19,total,crude,75,true,"[0.375, 0.625]"
          m,20,total,crude,25,true,"[0.875, 0.125]"
          m,19,19,crude,75,false,
    expect:
      format: csv
      rows: |
        geoid,population,estimate,se,ci_lower,ci_upper,draws
        total,100,0.5,0,0.5,0.5,"[0.5, 0.5]"
