seeds:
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
