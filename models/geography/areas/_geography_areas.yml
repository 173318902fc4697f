models:
  - name: unit_areas
    description: The share of each unit in each mapped area, whatever level the areas table lists.
  - name: area_pieces
    description: Adults by cell in the part of each stratum that lies in a mapped area.
  - name: area_names
    description: One name for each area that the study's files or the built-in county list name.
  - name: areas
    description: >
      Each tract, county, state and mapped area with adults, and the total. `partly_covered` is true
      where the population files give only part of it.
  - name: state_neighbours
    description: >
      Each pair of neighbouring states, once in each direction: from the study's county adjacency if
      that links any states, and otherwise from `state_borders`.
  - name: district_plans
    description: Each state's files of congressional districts. Only the latest Congress is used.
  - name: all_ages_totals
    description: People of all ages, in the areas whose plain tables or estimates count children.
  - name: area_people
    description: People of all ages in each area. Null where the files count only its adults.
  - {name: stratum_zctas, description: The adults of each stratum in each ZCTA that it reaches.}
  - name: zcta_part_areas
    description: >
      The mapped areas of each part of a ZCTA: the ZCTA itself, and those that an areas table
      puts the ZCTA in.
  - name: area_counties
    description: >
      One row for each area from the tract up and county that it reaches. `is_countable` marks
      areas made of whole counties, the only ones whose respondents can be counted.
  - name: area_overlaps
    description: The adults whom two areas of different levels share in a state, once for each pair.
  - name: claimed_adults
    description: For each mapped level, the adults in none of its areas, and those counted twice.
