seeds:
  - name: cells
    description: The 208 cells, 13 ages by 2 sexes by 8 race groups, numbered from 0 in that order.
    config:
      column_types: {cell: utinyint, age_group: utinyint, age_from: smallint, age_to: smallint}
  - name: standard_population
    description: The 2000 US standard population from age 18, by single year (NCI SEER).
    config: {column_types: {age_from: smallint, age_to: smallint, population: bigint}}
  - name: built_in_measures
    description: >
      The measures that a study can name without defining them. `among` narrows the universe beyond
      age and sex. `widest_ages` bounds a study's `ages` where the answers stop at some ages.
      `places_id` is PLACES' MeasureId. Where it is set, `category` and `short_name` are PLACES' too.
      `lowest_rate` and `highest_rate` are judged bounds, well beyond the states' published rates.
    config: {column_types: {ages: varchar, sex: varchar, widest_ages: varchar}}
  - name: built_in_questions
    description: >
      Who is a case and who answered, for each built-in measure and run of survey years. `change`
      says how the meaning differs from that of the years before. In a conditional universe, `among` is
      who meets the condition and `among_asked` is who said whether they do.
    config: {quote_columns: true}
  - name: survey_variables
    description: >
      The BRFSS columns that every study reads, and the years that use each name. One that `is_spare`
      serves only in a file with no other for its item.
  - name: county_names
    description: >
      The Census Bureau's name for each county of 2010 or of 2023: the later one where they differ.
    config: {column_types: {county: varchar, name: varchar}}
  - name: european_standard
    description: >
      Adults in the 1976 European standard million (NCI SEER). Ages 18-24 hold two fifths of 15-19.
  - name: code_changes
    description: >
      Counties whose codes have changed since 1997, and the 2010 tracts that the Census Bureau
      renumbered between censuses. A renamed county's tracts keep their last six digits.
    config: {column_types: {old_code: varchar, new_code: varchar, year: integer}}
    columns:
      - name: change
        description: >
          `renamed`: the same area. `merged`: the old county joined the new one, which already
          existed. `split`: the new county is a part of the old one.
  - name: factor_levels
    description: >
      The levels of education and of household income, from the lowest up, and then the unknown.
      Every year of BRFSS and the ACS can be cut at these incomes.
    config: {column_types: {rank: integer, level: varchar, under_dollars: integer}}
  - name: state_borders
    description: >
      Each pair of states that have neighbouring counties in the Census Bureau's 2010 county
      adjacency file, once, with the lower code first. Corners and borders in water count.
    config: {column_types: {state: varchar, neighbour: varchar}}
  - name: states
    description: The states, the District of Columbia and the territories.
    config:
      column_types: {state: varchar, territory: boolean, counties: integer, adults: bigint, absent_year: int}
    columns:
      - name: division
        description: The Census Bureau's division. Territories have none.
      - name: counties
        description: Counties in 2010, less Bedford city, Virginia, which has since been merged.
      - name: adults
        description: People aged 18 and over in the 2010 census (table P12). Empty for island areas.
      - name: absent_year
        description: The year from 2005 to 2025, if any, whose BRFSS file from CDC lacks the state.
