models:
  - name: given_answers
    description: >
      One row for each measure and record with a usable answer, by the version of the question that
      `questions` chose for the record's file and year.
  - name: respondents
    description: >
      One row for each survey record, with its codes turned into words. Nobody is dropped: what is
      unknown is null. Age is a range, since some files give only a group.
    columns:
      - &file {name: file, description: '{{ doc("file") }}'}
      - &record {name: record, description: '{{ doc("record") }}'}
      - &year {name: year, description: "The survey year, which may be before the interview's."}
      - &state {name: state, description: '{{ doc("state") }}'}
      - &county_in_file {name: county_in_file, description: The county's code as the file has it.}
      - &stratum {name: stratum, description: '{{ doc("sampling_stratum") }}'}
      - &psu {name: psu, description: The primary sampling unit.}
      - &is_weighted {name: is_weighted, description: False if the file has no weights.}
      - &weight {name: weight, description: Null unless positive. 1 in a file with no weights.}
      - &age_from {name: age_from, description: The youngest age that the answer allows.}
      - &age_to {name: age_to, description: The oldest. An open group ends at 120.}
      - &sex {name: sex, description: '{{ doc("sex") }}'}
      - &race {name: race,
         description: "One of the 8 groups in the seed `cells`, or several joined by `+`. Hispanic people are a group of their own."}
      - &metro {name: metro, description: "The metro's code, in a SMART metro file."}
      - &areas {name: areas, description: "The survey's own areas, as the file spells them."}
      - &area_key {name: area_key, description: "Joins to `answer_areas`. Null for no area."}
      - &county {name: county, description: The population's code for the county.}
      - &education {name: education, description: '{{ doc("education") }}'}
      - &education_is_odd {name: education_is_odd, description: '{{ doc("is_odd") }}'}
      - &income_is_odd {name: income_is_odd, description: '{{ doc("is_odd") }}'}
      - &income_is_coarse {name: income_is_coarse,
         description: "True if some file has no cut at $75,000, so that all incomes from $50,000 are one level."}
      - &income {name: income,
         description: "Household income in dollars a year, as a range in the seed `factor_levels`."}
      - &residence {name: residence,
         description: "`named`, `unnamed` (blank where others have a county, so probably a small one) or `unknown`."}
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
    columns: [
      &measure {name: measure, description: '{{ doc("measure") }}'},
      *file, *record, *year, *state, *county_in_file, *stratum, *psu, *is_weighted, *weight,
      *age_from, *age_to, *sex, *race, *county, *education, *education_is_odd, *income_is_odd,
      *income_is_coarse, *income, *residence, *metro, *areas, *area_key,
      &is_case {name: is_case, description: The answer. Null if there is no yes or no.},
      &newness {name: newness, description: "For incidence, 1, a half or 0. See `onsets`."},
      {name: onset_exclusion, description: "Why a case has no `newness`."},
      {name: in_universe, description: True if direct estimates count the record.},
      {name: exclusion, description: "The first reason to leave it out of the fit, or null."},
    ]
  - name: year_shares
    description: >
      One row for each measure, state and year that asked the question: its share of the state's
      records. Pooled weights are multiplied by it, so that the years add up to one population.
  - name: pooled_responses
    description: The `responses` of the states and years that asked, with `weight` times `year_share`.
  - name: survey_cells
    description: >
      The records used, collapsed to one row for each measure, place, year, sampling stratum, cell,
      education, income and answer. Weights are pooled over years, then rescaled to a mean of 1 in
      each state, so they no longer count people.
    columns: [
      *measure, *state, *county, *residence, *year, *stratum,
      {name: cell, description: '{{ doc("cell") }}'},
      *education, *income, *is_case, *newness, *area_key,
      {name: respondents, description: "How many records it holds. A coarse answer is shared out."},
      {name: weight, description: The sum of their rescaled weights.},
      {name: squared_weight, description: The sum of the squares of those weights.},
    ]
  - name: screenings
    description: >
      One row for each measure with a conditional universe and record that says whether it `meets`
      the condition.
  - name: condition_shares
    description: >
      One row for each measure with a conditional universe and cell: the weighted share of its people
      who meet the condition. Each race is shrunk towards its age and sex, and those towards the
      whole, so that no share is 0 by chance.
  - name: answer_cells
    description: >
      One row for each age, sex and race that respondents give, and cell that it takes in. A band of
      ages or a group of races is shared out by the study's people, and any other answer has one
      cell with a `share` of 1.
  - name: survey_years
    description: >
      One row for each measure that is estimated by year, and year with records used. It lists all
      the measure's `years`, and gives the nearest break on each side.
