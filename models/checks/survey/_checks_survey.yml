models:
  - name: repeat_problems
    description: Survey records that are given twice, in one file or in two. A row stops the build.
  - name: weight_problems
    description: Survey files with a weight too large to be real. A row stops the build.
  - name: universe_problems
    description: Measures whose ages and sex nobody in the population has. A row stops the build.
  - name: survey_problems
    description: >
      One row for each fault in the survey files that the user must put right, as file, cause and
      fix. The first row stops the build before any fit.
  - name: design_problems
    description: Files with a one-PSU stratum, if `lonely_psu` is `fail`. Any row stops the build.
  - name: design_notices
    description: One row for each thing that direct estimates assume about strata and PSUs.
  - name: misplaced_records
    description: >
      Survey files whose counties are no FIPS codes, or whose years are unknown where that matters.
  - name: placing_problems
    description: The rows of `misplaced_records` that the study does not allow. One stops the build.
  - name: doubtful_codes
    description: >
      One row for each sign that a measure's columns are miscoded, with its flag and its notice: an
      age, a year or much of the survey left out, or a built-in rate far outside any state's.
  - name: match_notices
    description: Where the survey and the population disagree, in total, mix or year.
  - name: question_states
    description: >
      Records and usable answers for each measure, year and state, in the files that have the
      question's columns. A state with no answer did not ask it.
  - name: question_notices
    description: >
      One row for each file, year or set of states that did not ask a measure, version read outside
      its years, and change of meaning among the pooled years. It includes `universe_notices`.
  - name: question_problems
    description: Built-in measures that no record answers. A row stops the build.
  - name: state_samples
    description: >
      One row for each measure and state with records used: their number, Kish's effective sample
      size, and the heaviest record's share of the pooled weight.
  - name: thin_data
    description: >
      One row for each way in which a measure rests on too little or on doubtful codes, with its
      flag and its notice. `state` is null where that holds for every area.
  - name: weight_notices
    description: One row for each file whose weights are partly unusable, or in another unit.
  - name: survey_notices
    description: One row for each thing that the build assumed or left out of the survey files.
  - name: universe_notices
    description: >
      One row for each conditional universe, and for each of a study's own measures that looks like
      an undeclared one, since some ages answer it far less often than others.
  - name: area_notices
    description: >
      What links the survey's own areas to the population or is missing, and what a local survey
      stands for.
  - name: coarse_notices
    description: The ages and races that the survey does not tell apart.
