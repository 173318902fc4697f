models:
  - name: boundary_notices
    description: One row for each boundary file that could not be used, in whole or in part.
  - {name: geography_problems, description: Faults in the areas tables. The first stops the build.}
  - name: tract_mismatches
    description: >
      Each file and state whose tracts look like another census's: in the same counties, the file
      has tracts that the population lacks, and lacks some that it has.
  - name: vintage_problems
    description: Files whose codes are of different years. The first stops the build.
  - name: block_problems
    description: Files that should list every block of the population, and do not.
  - name: geography_notices
    description: One row for each file with recoded or unmatched areas, and each level with gaps.
