macros:
  - name: geoid_in_batch
    description: True for rows whose `geoid` lies in the states being built, or outside any batch.
  - name: nested_levels
    description: The levels whose codes begin with the code of the level above, as a SQL list.
  - name: share_of_years
    description: The share of an age range that lies in another, with equal numbers at each age.
    arguments:
      - {name: age_from, type: string, description: The youngest age of the range to split.}
      - {name: age_to, type: string, description: Its oldest age.}
      - {name: part_from, type: string, description: The youngest age of the part wanted.}
      - {name: part_to, type: string, description: The part's oldest age.}
  - name: a_few
    description: An aggregate that lists the first five values, for a message.
    arguments: [{name: code, type: string, description: The text to list.}]
  - name: plural
    description: A nested level's name, in the plural unless the group has one row.
    arguments: [{name: level, type: string, description: The level.}]
  - name: weighted_mean
    description: An aggregate whose result does not depend on the order of rows.
    arguments:
      - {name: value, type: string, description: The number to average.}
      - {name: weight, type: string, description: Its weight.}
  - name: margins_of_groups
    description: >
      The part of `population_margins` for tables that keep Hispanic people apart. Reads the CTEs
      `counts`, `tables` and `cells`.
  - name: margins_of_races
    description: The part of `population_margins` for tables P12A-G. Reads the CTE `counts`.
    arguments:
      - name: child_odds_ratio
        type: float
        description: A child's odds of being Hispanic over those of an adult of the same race.
