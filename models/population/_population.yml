models:
  - name: coverage
    description: The share of a county's or state's adults in the study; 1 if whole or unknown.
  - name: county_changes
    description: >
      People by county, age, sex and race in the estimates, at the smaller areas' year and at
      `population_year`. Empty unless the population is carried.
  - {name: growth, description: The factor that carries each county's cell to `population_year`.}
  - name: carried_cells
    description: The rows of `raked_cells` times `growth`. No cell is emptied.
  - name: population_year
    description: >
      One row: the year of the study's population if the files state it, the year that it was carried
      from, and the year that any file or the study suggests.
  - name: counted_cells
    description: Adults in each cell of the finest areas whose own tables give every cell.
  - name: rake_margins
    description: The rows of `population_margins` for all other areas, which are to be raked.
  - name: filled_cells
    description: The rows of `raked_cells` for those areas.
  - name: population_margins
    description: >
      The counts that an area's cells must add up to, by run of age groups, sex and race (null for
      all). `turn` is null for a cell that is already known, 0 for a starting value, and 1 to 4 for
      the margins, the most detailed first.
  - name: raked_cells
    description: >
      Adults in each cell of the finest areas, and of each county that has a table of its own.
  - name: whole_county_cells
    description: >
      Adults in each county and cell. For a county that the study holds only part of, they are those
      of its own table, if it has one.
  - name: stratum_ages
    description: One row for each stratum, saying whether its ages are only a larger area's.
  - name: population_cells
    description: >
      Adults in each unit and cell, without zeros. Values are multiples of 2^-20, so their sums are
      the same in any order.
    columns:
      - &state {name: state, description: '{{ doc("state") }}'}
      - {name: unit, description: '{{ doc("unit") }}'}
      - &cell {name: cell, description: '{{ doc("cell") }}'}
      - &population {name: population, description: Adults. Raking leaves fractions.}
  - name: stratum_cells
    description: Adults in each stratum and cell, without zeros. These are not sampling strata.
    columns:
      - *state
      - {name: county, description: The state's code where it has no finer table.}
      - {name: stratum, description: "The tract, or the larger area where that is the finest."}
      - *cell
      - *population
  - {name: county_cells, description: Adults in each county and cell.}
  - name: population_tables
    description: >
      The tables that the files give for each county and level, by age range. `counts_everyone` is
      false for P12H and P12I without P12J-O.
  - name: population_areas
    description: >
      Every area in the population files, with its adults and what its tables give. `method` is
      `cells` for a full table, `races` for P12A-G, and otherwise `margins`. `parent` is the nearest
      larger area with adults. `finest` marks the finest level given in the county.
  - name: population_units
    description: >
      The finest areas with adults. `stratum` is the tract, or the part of a ZCTA, county or state
      where that is the finest. `county` is the state's code where a state has no finer table.
      `unit` is the code as a number, after a leading 1.
  - name: zcta_part_counts
    description: >
      Each count of a ZCTA, split over its counties as the relationship file splits its people. A
      part has the level `zcta_part`, and its code is the county's followed by the ZCTA's.
  - name: population_counts
    description: Every count in the population files, and those of the parts of ZCTAs.
