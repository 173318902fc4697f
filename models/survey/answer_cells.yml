unit_tests:
  - name: a_coarse_answer_is_shared_by_people_and_years
    description: >
      With one more person each, the cells hold 100, 500 and 300. Ages 18-27 take in three fifths of
      the second.
    model: answer_cells
    given:
      - input: ref('respondents')
        format: csv
        rows: |
          age_from,age_to,sex,race
          18,27,male,asian
          18,24,male,asian+nhpi
          26,26,male,asian
          ,,male,asian
      - input: ref('cells')
        format: csv
        rows: |
          cell,age,age_from,age_to,sex,race
          0,18-24,18,24,male,asian
          1,25-29,25,29,male,asian
          2,18-24,18,24,male,nhpi
      - input: ref('county_cells')
        rows: [{cell: 0, population: 99}, {cell: 1, population: 499}, {cell: 2, population: 299}]
    expect:
      format: csv
      rows: |
        age_to,cell,share,spans_ages,spans_races
        27,0,0.25,true,false
        27,1,0.75,true,false
        24,0,0.25,false,true
        24,2,0.75,false,true
        26,1,1,false,false
