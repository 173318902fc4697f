macros:
  - name: only_if_named
    description: Whether a row of `files.covariates` is a line of an ACS table with no set use.
  - name: is_predictor
    description: Whether a row of `study_measures` takes a covariate. By default, all but one do.
    arguments: [{name: covariate, type: string, description: SQL for its name.}]
  - name: chosen_covariates
    description: A subquery of `stg_covariates`, with only each covariate's chosen source.
