unit_tests:
  - name: a_measure_with_no_answers_names_the_years_that_asked
    model: question_problems
    given:
      - input: ref('study_measures')
        rows:
          - {measure: blank, asked_years: 2009-2014}
          - {measure: odd, asked_years: "2011, 2013"}
          - {measure: pooled, asked_years: "2011, 2013"}
          - {measure: own}
      - input: ref('questions')
        format: csv
        rows: |
          measure,file,year,is_for_year,is_asked
          blank,a,2012,true,true
          odd,a,2012,false,false
          pooled,a,2012,false,false
          pooled,b,2013,true,true
          own,a,2012,false,true
      - input: ref('question_states')
        rows: [{measure: blank, answers: 0}, {measure: pooled, answers: 1}, {measure: own, answers: 0}]
    expect:
      rows:
        - cause: >-
            The measure `blank` has its columns in this survey of 2012, but no usable answer. In
            some years each state chooses whether to ask it.
          fix: >-
            Use a year and state that asked it, or remove the measure. It was asked, in some or all
            states, in 2009-2014. For a state's own question, give `case` and `asked`.
        - cause: BRFSS did not ask the question of the measure `odd` in 2012, or asked it another way.
          fix: >-
            Use a year and state that asked it, or remove the measure. It was asked, in some or all
            states, in 2011, 2013. For a state's own question, give `case` and `asked`.
