models:
  - name: wholes_and_parts
    description: Each area with a table of its own and smaller areas in it, with the adults of both.
  - name: excesses
    description: Tables whose parts exceed their whole. One that `is_grave` stops the build.
  - name: reading_notices
    description: What the readers assumed, levels with no areas, and the years and plans in use.
  - name: population_problems
    description: Faults in the population files. The first stops the build.
  - name: population_notices
    description: What a careful user must be told about the population, areas and covariates.
  - name: zcta_problems
    description: Faults that keep a population by ZCTA from being split. The first stops the build.
  - name: table_set_problems
    description: A set of Census tables by race that is not whole. It stops the build.
  - name: excess_problems
    description: The grave rows of `excesses`, unless the study allows them. One stops the build.
