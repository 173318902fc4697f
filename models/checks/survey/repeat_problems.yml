unit_tests:
  - name: records_given_twice_are_found
    description: >
      `county` repeats two people of `nation` with its own weights, and `stacked` repeats itself.
      `later` is another year and `next_door` another state. `own_a` and `own_b` each number
      different people from 1.
    model: repeat_problems
    given:
      - input: ref('stg_survey')
        format: csv
        rows: |
          file,state_code,sequence_number,weight,age,sex_code
          nation,19,2012000001,10,40,1
          nation,19,2012000002,20,50,2
          nation,19,2012000003,30,60,2
          county,19,2012000001,1,40,1
          county,19,2012000002,2,50,2
          later,19,2013000001,10,40,1
          next_door,17,2012000001,10,40,1
          own_a,19,1,1,40,1
          own_a,19,2,1,50,1
          own_a,19,3,1,60,1
          own_b,19,1,1,40,1
          own_b,19,2,1,33,2
          own_b,19,3,1,71,1
          stacked,6,2012000001,5,40,1
          stacked,6,2012000001,5,40,1
    expect:
      rows:
        - {file: county, cause: "2 of its records are also in nation, so they would count twice."}
        - {file: stacked, cause: "1 of its records repeat others in it, so they would count twice."}

  - name: repeats_are_found_without_good_numbers
    description: >
      `copy` has the people and weights of `whole` and no numbers. `other` has other people. A
      spreadsheet has rounded the numbers of `rounded`.
    model: repeat_problems
    given:
      - input: ref('stg_survey')
        format: sql
        rows: |
          select
              file, 19.0 as state_code, 100.0 + n as weight, first_age + n as age,
              case file when 'whole' then 2012000001 + n when 'rounded' then 2011e6 end
                  as sequence_number,
              null::varchar as psu, 1 as sex_code, null::int as age_code,
              null::int as education_code, null::int as interview_year, null::varchar as metro
          from range(20) as people (n)
          cross join (values ('whole', 18), ('copy', 18), ('other', 19), ('rounded', 20))
              as files (file, first_age)
    expect:
      rows:
        - {file: copy, cause: "20 of its records are also in whole, so they would count twice."}
        - file: rounded
          cause: Most of its records share their SEQNO with others, as when the numbers are rounded.
