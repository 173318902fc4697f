models:
  - name: income_problems
    description: Income tables that contradict themselves, or that are of other places.
  - name: mix_notices
    description: One row for each thing that the mix used, assumed or left out.
  - name: covariate_problems
    description: Faults in the covariate tables. The first stops the build.
  - name: education_problems
    description: Faults in the education tables. The first stops the build.
  - {name: acs_notices, description: The ACS tables that the study lists but does not use.}
