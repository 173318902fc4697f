unit_tests:
  - name: shares_are_weighted_and_shrunk
    description: >
      Records 1 to 5 count, with pooled weights 2, 1, 1, 1 and 1. Overall the size is 36 / 8 = 4.5
      and a third meet it, so the share is (1.5 + 0.5) / 5.5 = 4 / 11. Young men have size 16 / 6,
      and half meet it, so theirs is (4 / 3 + 4 / 11) / (11 / 3) = 56 / 121. White ones have size
      9 / 5, and two thirds meet it. Neither old man meets it, so theirs is (4 / 11) / 3.
    model: condition_shares
    given:
      - input: ref('screenings')
        format: sql
        rows: |
          select 'm' as measure, 'f' as file, record, record = 1 or record > 5 as meets
          from range(1, 10) as numbers (record)
      - input: ref('pooled_responses')
        format: csv
        rows: |
          measure,file,record,state,weight,age_from,age_to,sex,race,exclusion
          m,f,1,19,2,20,20,male,white,
          m,f,2,19,1,24,24,male,white,no yes or no answer
          m,f,3,19,1,20,20,male,,no yes or no answer
          m,f,4,19,1,80,80,male,white,no yes or no answer
          m,f,5,19,1,99,99,male,white,no yes or no answer
          m,f,6,20,2,20,20,male,white,
          m,f,7,19,1,18,18,male,white,outside the measure's ages
          m,f,8,19,,20,20,male,white,no positive weight
          m,f,9,19,1,,,male,white,no age
          m,f,10,19,1,20,20,male,white,no yes or no answer
      - input: ref('answer_cells')
        format: sql
        rows: |
          select age as age_from, age as age_to, 'male' as sex, 'white' as race,
              'white' as cell_race, if(age < 80, 0, 2) as cell, 1 as share
          from unnest([18, 20, 24, 80, 99]) as ages (age)
      - {input: ref('coverage'), rows: [{geoid: "19"}]}
      - input: ref('cells')
        format: csv
        rows: |
          cell,age_from,age_to,sex,race
          0,18,24,male,white
          1,18,24,male,black
          2,80,120,male,white
          3,80,120,female,white
    expect:
      format: sql
      rows: |
        select 'm' as measure, cell, round(share, 12) as share from (values
            (0, (1.2 + 20 * 56 / 121) / 21.8), (1, 56 / 121), (2, 20 * 4 / 33 / 22), (3, 4 / 11)
        ) as cells (cell, share)
