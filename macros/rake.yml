macros:
  - name: rake
    description: >
      The cells (unit, cell, population) of one level's areas. Each step scales an area to one of
      its margins, and an area leaves the recursion once all of them hold to 0.0001 of a person.
      Reads the CTEs `margin_cells` and `known_cells` of `filled_cells`.
    arguments:
      - {name: level, type: string, description: The level to fill.}
      - name: larger
        type: list[string]
        description: The levels already filled, each in a CTE named `<level>_level`.
