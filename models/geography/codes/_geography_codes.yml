models:
  - name: replaced_counties
    description: >
      Counties that the estimates know by another code than the smaller areas' tables do. Empty
      unless the population is carried.
  - name: population_codes
    description: Each county and tract that the population files cover, including empty tracts.
  - name: file_codes
    description: >
      Each county or tract that a covariates or geography file lists, as the file codes it. Blocks
      and block groups count as their tract.
  - name: code_matches
    description: >
      Each changed code that the population lacks, and the population's code for it. `lies_within`
      is false where the population's county is only a part of the given one.
  - name: recodings
    description: One row for each file and code that staging replaces. A file with both keeps them.
  - name: listed_neighbours
    description: One row for each file and pair of counties that it lists, in the population's codes.
