unit_tests:
  - name: weights_have_a_mean_of_one
    description: Weights of 1 and 3 become 0.5 and 1.5. The record with no age is left out.
    model: survey_kinds
    given:
      - input: ref('respondents')
        format: csv
        rows: |
          state,sex,race,age_from,age_to,weight
          19,male,white,18,24,1
          19,male,white,18,24,3
          19,male,white,,,8
      - input: ref('answer_cells')
        rows: [{sex: male, race: white, age_from: 18, age_to: 24, share: 1}]
      - {input: ref('kinds'), rows: [{education: unknown, income: unknown}]}
      - {input: ref('survey_areas'), rows: [{state: "19"}]}
    expect: {rows: [{respondents: 2, weight: 2, squared_weight: 2.5}]}
