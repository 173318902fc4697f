seeds:
  - name: factor_levels
    description: >
      The levels of education and of household income, from the lowest up, and then the unknown.
      Every year of BRFSS and the ACS can be cut at these incomes.
    config:
      column_types: {rank: integer, level: varchar, under_dollars: integer}
