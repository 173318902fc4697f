models:
  - name: slopes
    description: >
      One row for each fit and covariate: what its slope rests on, and how much of it the areas
      inside a county or state take. The slope itself is in `parameters`.
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("measure") }}'}
      - {name: fit, data_type: varchar, description: '{{ doc("fit") }}'}
      - {name: covariate, data_type: varchar, description: The covariate that the slope multiplies.}
      - {name: learned_between, data_type: varchar,
         description: "`counties`, or `states` if the survey names no county."}
      - {name: effective_places, data_type: double,
         description: "How many places of equal influence the slope's evidence amounts to."}
      - {name: lowest, data_type: double,
         description: "The covariate's lowest value among the places with respondents."}
      - {name: highest, data_type: double,
         description: "The covariate's highest value among the places with respondents."}
      - {name: share, data_type: double,
         description: "The share of the slope that smaller areas take, from 0 to 1."}
      - name: reach
        data_type: double
        description: >
          The difference from the area around at which a smaller area's value levels off. Null with
          `slopes: full`.
      - name: opposes
        data_type: boolean
        description: "Whether it runs against the gradient by respondents' own education and income."
