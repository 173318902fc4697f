macros:
  - name: only_if_named
    description: Whether a row of `files.covariates` is a line of an ACS table with no set use.
