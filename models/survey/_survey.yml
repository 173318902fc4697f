models:
  - name: given_answers
    description: >
      One row for each measure and record with a usable answer, by the version of the question that
      `questions` chose for the record's file and year.
  - name: respondents
    description: >
      One row for each survey record, with its codes turned into words. Nobody is dropped: what is
      unknown is null. Age is a range, since some files give only a group. `residence` is `named`,
      `unnamed` (blank where others have a county, so probably a small one) or `unknown`.
      `county` is the population's code for `county_in_file`, which differs if the county changed.
  - name: respondent_levels
    description: >
      One row for each survey record: its level of education and of household income, or null. A
      value that is no known code, word or sum `is_odd`.
  - name: questions
    description: >
      The version of each measure's question to use, for each file and survey year. It is the year's
      own if the file has its columns. Another serves only by names that the year's own lacks, after
      the last year listed, or where the year is unknown. `is_asked` is false if none can serve.
      `versions_in_file` lists the columns of each version that the file has in full.
  - name: onsets
    description: >
      One row for each `incidence` measure and case. `newness` is 1 for a case that began at its
      present age, a half for one that began a year of age before, and else 0. It is null, with an
      `onset_exclusion`, where that cannot be known. Such a case still counts towards prevalence.
  - name: responses
    description: >
      One row for each measure and record. `exclusion` is the first reason to leave it out of the
      fit, or null. A record can be `in_universe` and still be excluded, as for an unknown race.
  - name: year_shares
    description: >
      One row for each measure, state and year that asked the question: its share of the state's
      records. Pooled weights are multiplied by it, so that the years add up to one population.
  - name: pooled_responses
    description: The `responses` of the states and years that asked, with `weight` times `year_share`.
  - name: survey_cells
    description: >
      The records used, collapsed to one row for each measure, place, year, sampling stratum, cell,
      education, income and answer. Weights are pooled over years, then rescaled to a mean of 1 in each state, so they no longer count people.
  - name: screenings
    description: >
      One row for each measure with a conditional universe and record that says whether it `meets`
      the condition.
  - name: condition_shares
    description: >
      One row for each measure with a conditional universe and cell: the weighted share of its people
      who meet the condition. Each race is shrunk towards its age and sex, and those towards the
      whole, so that no share is 0 by chance.
